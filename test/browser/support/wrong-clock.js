/** The device's clock runs this far ahead in the page that is opened next. The benchmark uses it too. */
export function setClockWrong(page, byMs) {
  return page.addInitScript((aheadMs) => {
    const RealDate = Date;
    window.realNow = RealDate.now;
    window.Date = class extends RealDate {
      static now = () => RealDate.now() + aheadMs;

      constructor(...given) {
        super(...(given.length > 0 ? given : [RealDate.now() + aheadMs]));
      }
    };
  }, byMs);
}
