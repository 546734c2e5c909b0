/**
 * Asks the browser for a passkey before a form is sent, and sends it along.
 * @param {HTMLFormElement} form
 */
export function usePasskey(form) {
  if (!window.PublicKeyCredential) return;
  const field = /** @type {HTMLInputElement} */ (form.elements.namedItem("credential"));
  const problem = /** @type {HTMLElement} */ (form.querySelector("[role=alert]"));
  form.hidden = false;
  form.parentElement?.querySelector("[data-no-passkeys]")?.remove();
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    try {
      const publicKey = JSON.parse(form.dataset.passkey ?? "");
      publicKey.challenge = decode(publicKey.challenge);
      for (const known of [publicKey.user, ...(publicKey.excludeCredentials ?? [])]) {
        if (known) known.id = decode(known.id);
      }
      const credential = await (publicKey.user
        ? navigator.credentials.create({ publicKey })
        : navigator.credentials.get({ publicKey }));
      field.value = serialize(/** @type {PublicKeyCredential} */ (credential));
      form.submit();
    } catch {
      problem.textContent = "No passkey was given. Try again, or use another way.";
      problem.hidden = false;
    }
  });
}

/**
 * Encodes a credential by hand, because older phones lack PublicKeyCredential.toJSON.
 * @param {PublicKeyCredential} credential
 * @returns {string}
 */
function serialize(credential) {
  /** @type {Record<string, string>} */
  const response = {};
  for (const part of ["clientDataJSON", "attestationObject", "authenticatorData", "signature", "userHandle"]) {
    const bytes = Reflect.get(credential.response, part);
    if (bytes) response[part] = encode(bytes);
  }
  return JSON.stringify({ id: credential.id, rawId: credential.id, type: credential.type, response });
}

/** @type {(text: string) => Uint8Array} */
const decode = (text) => Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));

/** @type {(bytes: ArrayBuffer) => string} */
const encode = (bytes) =>
  btoa(String.fromCharCode(...new Uint8Array(bytes)))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "");
