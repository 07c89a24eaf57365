// Files in and out of the page.

/** The address of a file of this release. Every bundle lies directly in the release's folder. */
export const assetUrl = (name) => new URL(name, import.meta.url).href;

/** A stream's bytes in base64. Reading stops just past the limit, which is enough for Python to refuse it. */
export async function toBase64(stream, limit) {
  const reader = stream.getReader();
  let text = "";
  for (let part; text.length <= limit && !(part = await reader.read()).done; ) {
    for (let at = 0; at < part.value.length && text.length <= limit; at += 8192) {
      text += String.fromCharCode(...part.value.subarray(at, at + 8192));
    }
  }
  reader.cancel().catch(() => {});
  return btoa(text);
}
