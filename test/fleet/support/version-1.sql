PRAGMA user_version = 1;
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;
CREATE TABLE accounts (name TEXT PRIMARY KEY, hash TEXT NOT NULL) STRICT;
CREATE TABLE screens (name TEXT PRIMARY KEY, seen_ms INTEGER, status TEXT, owed TEXT) STRICT;
CREATE TABLE pictures (screen TEXT PRIMARY KEY, taken_ms INTEGER NOT NULL, jpeg BLOB NOT NULL) STRICT;
CREATE TABLE plays (
  screen TEXT NOT NULL, id TEXT NOT NULL, day TEXT NOT NULL,
  item_id TEXT, src TEXT, region TEXT, content_id TEXT,
  began_ms INTEGER NOT NULL, ended_ms INTEGER NOT NULL, shown_ms INTEGER NOT NULL,
  completed INTEGER NOT NULL, fault TEXT,
  UNIQUE (screen, id)
) STRICT;
CREATE INDEX plays_by_day ON plays (day);
CREATE TABLE totals (
  scope TEXT NOT NULL, day TEXT NOT NULL, item TEXT NOT NULL,
  plays INTEGER NOT NULL, completed INTEGER NOT NULL, shown_ms INTEGER NOT NULL,
  PRIMARY KEY (scope, day, item)
) STRICT, WITHOUT ROWID;

INSERT INTO settings VALUES ('operator password', '75d214fe465bfd9b846cda6b5ff5ea7e:add96495f594f445b136d18b8fca21918a31b3640d775700dc7affc1365807c9');
INSERT INTO accounts VALUES ('shop/left', '$7$101$rU7wAxMYK0B5yOW7$AN1pjtE3NSnC4npnoWj/Qe7flO3RQF2VmE+ZjRG2cNylR9xyNdtAxYXTcnvpZS6psWWOCDsK5MRd9X0ngnK3MA==');
INSERT INTO screens VALUES ('shop/left', 1780315200000, '{"sentEpochMs":1780315200000,"version":"0.1.0","state":"playing","offlineReady":true,"playing":[{"id":null,"src":"menu.png","region":"main"}],"faults":[],"playlist":null,"release":null,"storage":null,"clockOffsetMs":0,"timeZone":"UTC","renderer":"canvas","playerId":null,"uptimeMs":1,"queuedPlays":0}', NULL);
INSERT INTO pictures VALUES ('shop/left', 1780315100000, x'ffd8ffd9');
INSERT INTO plays VALUES ('shop/left', 'a-1', '2026-06-01', 'spot', 'spot.mp4', 'main', 'spot-7', 1780315200000, 1780315210000, 9000, 0, 'media/stalled');
INSERT INTO totals VALUES ('', '2026-06-01', 'spot-7', 1, 0, 9000);
INSERT INTO totals VALUES ('shop', '2026-06-01', 'spot-7', 1, 0, 9000);
INSERT INTO totals VALUES ('shop/left', '2026-06-01', 'spot-7', 1, 0, 9000);
