// The HTTP API, which is all that the console talks to. It has no way in of its own.
import { given, here } from "./address.js";

const KEPT = "backstop-token";
let sending = 0;

export class Problem extends Error {
  constructor(document) {
    super(document.detail);
    Object.assign(this, document);
  }
}

export const hasToken = () => sessionStorage.getItem(KEPT) !== null;
export const keepToken = (token) => sessionStorage.setItem(KEPT, token);
export const forgetToken = () => sessionStorage.removeItem(KEPT);

export async function request(path, { headers = {}, ...options } = {}) {
  if (hasToken()) headers.Authorization = `Bearer ${sessionStorage.getItem(KEPT)}`;
  const response = await fetch(path, { headers, ...options }).catch(() => null);
  if (response?.ok) return response;
  const silence = { code: "no_answer", detail: "The server did not answer. It is safe to try again." };
  throw new Problem((await response?.json().catch(() => null)) ?? silence);
}

/** `path` is a route, or a route and an id. */
export function url(path, query = {}) {
  const [route, id] = [path].flat();
  return `api/${route}${id == null ? "" : `/${encodeURIComponent(id)}`}?${new URLSearchParams(given(query))}`;
}

export const get = async (path, query) => (await request(url(path, query))).json();

/** A query at the point in time that is being shown. */
export const read = (path, query = {}) => get(path, { ...here().point, ...query });

export async function send(route, command, file) {
  let options = { body: JSON.stringify(command), headers: { "Content-Type": "application/json" } };
  if (file) {
    const body = new FormData();
    body.append("command", options.body);
    body.append("file", file);
    options = { body };
  }
  // A large command takes a while, and the page must show that it is under way.
  document.body.toggleAttribute("data-sending", ++sending > 0);
  try {
    return await (await request(`api/${route}`, { method: "POST", ...options })).json();
  } finally {
    document.body.toggleAttribute("data-sending", --sending > 0);
  }
}

export const newId = () =>
  Array.from(crypto.getRandomValues(new Uint8Array(12)), (byte) => byte.toString(16).padStart(2, "0")).join("");

/** Call `changed` whenever the log grows, until `signal` stops it. `live` is told if it is heard. */
export async function follow(signal, changed, live) {
  while (!signal.aborted) {
    try {
      const reader = (await request("api/feed", { signal })).body.pipeThrough(new TextDecoderStream()).getReader();
      live(true);
      changed(); // It may have grown while nobody was listening.
      for (let part; !(part = await reader.read()).done; ) {
        if (part.value.replaceAll(": listening", "").trim()) changed();
      }
    } catch (problem) {
      if (problem.status === 401) changed();
    }
    if (!signal.aborted) live(false);
    await new Promise((resume) => setTimeout(resume, 2000));
  }
}
