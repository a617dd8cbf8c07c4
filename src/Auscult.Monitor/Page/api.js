// @ts-check

export class Refusal extends Error {
  /**
   * @param {string} message
   * @param {number} status
   */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/**
 * @param {string} route
 * @param {Record<string, string>} query
 */
export const address = (route, query = {}) => new URL(`api/${route}?${new URLSearchParams(query)}`, location.href).href;

/**
 * @param {string} route
 * @param {Record<string, string>} query
 */
export const openSocket = (route, query = {}) => new WebSocket(address(route, query).replace(/^http/, "ws"));

/**
 * @param {string} route
 * @param {Record<string, string>} query
 */
export const get = (route, query = {}) => call(address(route, query), {});

/**
 * @param {"POST" | "PUT" | "DELETE"} method
 * @param {string} route
 * @param {unknown} [body]
 */
export const send = (method, route, body) =>
  call(address(route), { method, headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });

/** @param {string} token */
export const signIn = (token) => call(address("session"), { method: "POST", headers: { Authorization: `Bearer ${token}` } });

/**
 * @param {string} url
 * @param {RequestInit} request
 * @returns {Promise<any>}
 */
async function call(url, request) {
  const response = await fetch(url, request).catch(() => {
    throw new Refusal("the monitor cannot be reached", 0);
  });
  const body = response.status === 204 ? null : await response.json();
  if (!response.ok) throw new Refusal(body.error, response.status);
  return body;
}
