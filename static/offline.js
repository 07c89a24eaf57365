// The service worker. `kin build` fills in the release and its files.
// A release's own files never change, and its index.html names them all, so two releases cannot mix.
const RELEASE = "{release}";
const FILES = [/*files*/];
const PREFIX = `kin ${registration.scope} `;

addEventListener("install", (event) => {
  const requests = FILES.map((file) => new Request(file, { cache: file.startsWith("app-") ? "default" : "reload" }));
  event.waitUntil((async () => {
    const cache = await caches.open(PREFIX + RELEASE);
    await cache.addAll(requests);
    // A deployment in mid-visit would leave an index.html that belongs to other files.
    if (!(await (await cache.match("./")).text()).includes(FILES.find((file) => file.startsWith("app-")).split("/")[0])) {
      await caches.delete(PREFIX + RELEASE);
      throw new Error("The site changed while it was being stored.");
    }
    await skipWaiting();
  })());
});

addEventListener("activate", (event) => {
  // The release before this one stays, for pages that are still open.
  event.waitUntil((async () => {
    const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== PREFIX + RELEASE);
    await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
    await clients.claim();
  })());
});

addEventListener("fetch", (event) => {
  const { request } = event;
  if (!request.url.startsWith(registration.scope) || !["GET", "HEAD"].includes(request.method)) return;
  const path = request.url.slice(registration.scope.length).split(/[?#]/)[0].replace(/^index\.html$/, "");
  if (path.startsWith("app-")) {
    event.respondWith(caches.match(request, { ignoreMethod: true, ignoreVary: true }).then((kept) => kept ?? fetch(request)));
  } else if (FILES.includes(path || "./")) {
    const kept = () => caches.match(path || "./", { cacheName: PREFIX + RELEASE, ignoreVary: true });
    const fresh = fetch(request.url, { cache: "no-cache", redirect: request.redirect, signal: AbortSignal.timeout(5000) });
    event.respondWith(fresh.then((response) => (response.status < 500 ? response : kept()), kept));
  }
});
