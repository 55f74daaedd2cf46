// Cache Storage, the storage manager and Web Locks, as far as the durable store uses them.

/** The three share `quotaBytes`, which a test may change. `contents` has each cache's blobs, by name and key. */
export function fakeStorage() {
  const contents = new Map();
  const lockQueues = new Map();
  let isPersistent = false;

  const storage = {
    contents,
    quotaBytes: Infinity,
    usageBytes: () =>
      [...contents.values()].flatMap((blobs) => [...blobs.values()]).reduce((sum, { size }) => sum + size, 0),
    caches: {
      async open(name) {
        if (!contents.has(name)) contents.set(name, new Map());
        return cacheOf(contents.get(name));
      },
      keys: async () => [...contents.keys()],
      delete: async (name) => contents.delete(name),
    },
    manager: {
      // Like Chromium, it overstates the free space, so a lack of room shows only in a write.
      estimate: async () => ({ usage: storage.usageBytes(), quota: storage.usageBytes() + 2 ** 30 }),
      persisted: async () => isPersistent,
      async persist() {
        isPersistent = true;
      },
    },
    locks: {
      request(name, _options, work) {
        const done = (lockQueues.get(name) ?? Promise.resolve()).then(work);
        lockQueues.set(name, Promise.allSettled([done]));
        return done;
      },
    },
  };

  const cacheOf = (blobs) => ({
    async put(key, response) {
      const blob = await response.blob();
      if (storage.usageBytes() + blob.size > storage.quotaBytes)
        throw new DOMException('Quota exceeded.', 'QuotaExceededError');
      blobs.set(key, blob);
    },
    match: async (key) => blobs.get(key) && new Response(blobs.get(key)),
    keys: async () => [...blobs.keys()].map((url) => ({ url })),
    delete: async (key) => blobs.delete(key.url ?? key),
  });
  return storage;
}
