// PyScript will not start until it has read its package cache from IndexedDB, which a sandboxed frame or a browser
// with storage blocked refuses. Kin loads no packages that way, so PyScript is given a database that is always empty.

function succeeding(result) {
  const request = { result };
  queueMicrotask(() => request.onsuccess?.({ target: request }));
  return request;
}

const store = new Proxy({}, { get: () => () => succeeding([]) });
const database = { transaction: () => ({ objectStore: () => store }), close() {} };

Object.defineProperty(window, "indexedDB", { value: { open: () => succeeding(database) }, configurable: true });
