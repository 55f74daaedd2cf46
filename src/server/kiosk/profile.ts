import { mkdir, readFile, readlink, rm, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';

/** Settings that have no command-line flag. The first two stop the offer to restore pages after a power cut. */
const PREFERENCES = {
  profile: { exit_type: 'Normal', exited_cleanly: true, password_manager_leak_detection: false },
  translate: { enabled: false },
  autofill: { profile_enabled: false, credit_card_enabled: false },
  printing: { enabled: false },
  // A remembered window comes back a row lower than `fillScreen` put it.
  browser: { window_placement: undefined },
};

/** Makes the kiosk's browser profile if need be, and clears what a power cut has left in it. */
export async function prepareProfile(profile: string): Promise<void> {
  await mkdir(join(profile, 'Default'), { recursive: true, mode: 0o700 });

  // After a power cut the lock is still there. Chrome clears it unless the machine has since had another name.
  const lock = join(profile, 'SingletonLock');
  const holder = await readlink(lock).catch(() => undefined);
  if (holder && holder.replace(/-\d+$/, '') !== hostname()) await rm(lock);

  const file = join(profile, 'Default', 'Preferences');
  const stored = await readFile(file, 'utf8')
    .then(JSON.parse)
    .catch(() => undefined);
  const groups = Object.entries(PREFERENCES).map(([name, values]) => [name, { ...stored?.[name], ...values }]);
  await writeFile(
    file,
    JSON.stringify({ ...stored, ...Object.fromEntries(groups), credentials_enable_service: false }),
  );
}
