// The browser's storage, which may be blocked or full: each call says so and never throws.

function attempt(act, otherwise) {
  try {
    return act();
  } catch {
    return otherwise;
  }
}

// Frames of one tab share its storage, so each has a key of its own.
function tabKey() {
  let key = `kin.tab.${location.pathname.replace(/index\.html$/, "")}${location.search}${window === parent ? "" : location.hash}`;
  for (let frame = window; frame !== frame.parent; frame = frame.parent) {
    key += `/${Array.from({ length: frame.parent.length }, (_, i) => frame.parent[i]).indexOf(frame)}:${frame === window ? name : ""}`;
  }
  return key;
}

export const storage = {
  keep: (key, text) => attempt(() => (text ? localStorage.setItem(key, text) : localStorage.removeItem(key), true), false),
  kept: (key) => attempt(() => localStorage.getItem(key)) ?? "",
  keptKeys: (prefix) => JSON.stringify(attempt(() => Object.keys(localStorage), []).filter((key) => key.startsWith(prefix))),
  keepInTab: (text) => attempt(() => sessionStorage.setItem(tabKey(), text)),
  keptInTab: () => attempt(() => sessionStorage.getItem(tabKey())) ?? "",
};
