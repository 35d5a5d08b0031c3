// The worker in which Python runs, so that the page never waits for it. `backend.js` starts it.

import { startPython } from "./python.js";

const FOLDER = new URL("../python/", import.meta.url).href;
const plainFetch = fetch.bind(self);

/** Report the share of the large files that has come, whoever asks for them. */
async function reportProgress() {
  /** @type {Record<string, number>} */
  const sizes = await (await plainFetch(`${FOLDER}sizes.json`, { cache: "no-cache" })).json();
  const total = Object.values(sizes).reduce((sum, size) => sum + size);
  let come = 0;
  /** @param {ReadableStream<Uint8Array>} body */
  const count = async (body) => {
    const reader = body.getReader();
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      come += part.value.length;
      postMessage({ progress: come / total });
    }
  };
  // Pyodide only logs some failures, and then waits for ever.
  const fail = (/** @type {unknown} */ error) => postMessage({ failure: `${error}` });
  self.fetch = async (address, options) => {
    try {
      // The browser's copy is used once the server has said that it is still the latest.
      const response = await plainFetch(address, { ...options, cache: "no-cache" });
      if (!response.ok) throw new Error(`${response.url}: ${response.status}`);
      const body = response.url.slice(FOLDER.length) in sizes && response.clone().body;
      if (body) count(body).catch(fail);
      return response;
    } catch (error) {
      fail(error);
      throw error;
    }
  };
}

try {
  await reportProgress();
  const answer = await startPython(FOLDER);
  addEventListener("message", ({ data }) => {
    try {
      postMessage({ reply: answer(data) });
    } catch (error) {
      postMessage({ fault: `${error}` });
    }
  });
  postMessage({ ready: true });
} catch (error) {
  postMessage({ failure: `${error}` });
}
