// Requests to the server. Addresses are relative, so they carry the token.

/**
 * A refusal is thrown with the server's own sentence.
 * @param {string} address
 * @param {RequestInit} [options]
 * @returns {Promise<Response>}
 */
async function request(address, options) {
  const response = await fetch(address, options).catch(() => {
    throw new Error("The server does not answer. Is `conloc open` still running?");
  });
  if (response.status === 413) throw new Error("That is too large to upload. Give it to `conloc open` on the command line.");
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/**
 * @template T
 * @param {Response} response
 * @returns {Promise<T>}
 */
async function answer(response) {
  const value = await response.json();
  if (value?.refused) throw new Error(value.refused);
  return value;
}

/**
 * @template T
 * @param {string} name
 * @returns {Promise<T>}
 */
export async function get(name) {
  return answer(await request(`api/${name}`));
}

/**
 * @template T
 * @param {string} name
 * @param {unknown} body
 * @returns {Promise<T>}
 */
async function post(name, body) {
  const headers = { "Content-Type": "application/json" };
  return answer(await request(`api/${name}`, { method: "POST", headers, body: JSON.stringify(body) }));
}

/**
 * @template T
 * @param {string} action
 * @param {object} [details]
 * @returns {Promise<T>}
 */
export function act(action, details) {
  return post("do", { action, ...details });
}

/**
 * @param {File} file
 * @returns {Promise<{name: string, base64: string}>}
 */
function encoded(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, base64: String(reader.result).split(",")[1] ?? "" });
    reader.onerror = () => reject(new Error(`${file.name} cannot be read. If it is a folder, drop the files in it.`));
    reader.readAsDataURL(file);
  });
}

/**
 * @param {File[]} files
 * @returns {Promise<import("./types").State>}
 */
export async function uploadFiles(files) {
  return post("files", await Promise.all(files.map(encoded)));
}

/**
 * @param {File} file
 * @returns {Promise<import("./types").State>}
 */
export async function uploadFloorPlan(file) {
  return answer(await request("floor-plan", { method: "PUT", body: file }));
}

/**
 * @param {string} address
 * @param {string} name The name to save it under.
 */
export async function download(address, name) {
  const response = await request(address);
  if (response.headers.get("Content-Type") === "application/json") await answer(response);
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await response.blob());
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
