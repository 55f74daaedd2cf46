import 'fake-indexeddb/auto';
import { expect, test, vi } from 'vitest';
import { IndexedDbTable } from '../../src/shared/indexed-db-table.ts';

test('an open that never answers holds up only its own call, and a connection that works is kept', async () => {
  const opening = vi.spyOn(indexedDB, 'open').mockReturnValueOnce({});
  const table = new IndexedDbTable('database', 'table');
  void table.get('key');
  await table.set('key', 1);
  expect([await table.get('key'), opening.mock.calls.length]).toEqual([1, 2]);
});
