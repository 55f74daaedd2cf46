const { city, zone } = widget.preferences;
const format = (date, options) => date.toLocaleString('en-GB', { timeZone: zone, ...options });

function skyAt(hour) {
  if (hour < 5 || hour >= 21) return 'night';
  if (hour < 8) return 'dawn';
  return hour < 18 ? 'day' : 'dusk';
}

function tick() {
  const now = new Date();
  const [hour, minute, second] = format(now, { timeStyle: 'medium' }).split(':').map(Number);
  const turns = { hour: (hour + minute / 60) / 12, minute: (minute + second / 60) / 60, second: second / 60 };
  for (const [hand, turn] of Object.entries(turns)) document.querySelector(`.${hand}`).style.rotate = `${turn}turn`;

  document.body.className = skyAt(hour);
  document.querySelector('time').textContent = format(now, { timeStyle: 'short' });
  document.querySelector('p').textContent = format(now, { weekday: 'long', day: 'numeric', month: 'long' });
  setTimeout(tick, 1000 - now.getMilliseconds());
}

document.querySelector('h1').textContent = city;
tick();
