/** @param {HTMLButtonElement} button */
export function offerCopy(button) {
  if (!navigator.clipboard) return;
  const label = button.textContent;
  button.hidden = false;
  button.ariaLive = "polite";
  button.addEventListener("click", async () => {
    button.textContent = await navigator.clipboard.writeText(button.dataset.copy ?? "").then(
      () => "Copied",
      () => "Could not copy",
    );
    setTimeout(() => (button.textContent = label), 2000);
  });
}

/** @param {HTMLButtonElement} button */
export function offerPrint(button) {
  button.hidden = false;
  button.addEventListener("click", () => print());
}

/** @param {HTMLInputElement} input */
export function offerReveal(input) {
  const button = Object.assign(document.createElement("button"), { type: "button", className: "reveal" });
  /** @param {boolean} shown */
  const set = (shown) => {
    input.type = shown ? "text" : "password";
    button.textContent = shown ? "Hide" : "Show";
    button.ariaLabel = `${button.textContent} password`;
  };
  set(false);
  input.spellcheck = false;
  button.addEventListener("click", () => set(input.type === "password"));
  // The password is hidden again on submit, because browsers remember what was sent from a text field.
  input.form?.addEventListener("submit", () => set(false));
  input.after(button);
}

/**
 * Adds a picker beside a color's text field, which unlike a picker can be empty.
 * @param {HTMLInputElement} input
 */
export function offerColor(input) {
  const picker = Object.assign(document.createElement("input"), {
    type: "color",
    ariaLabel: `Pick: ${input.labels?.[0].textContent}`,
  });
  const follow = () => (picker.value = /^#[0-9a-f]{6}$/i.test(input.value) ? input.value : (input.dataset.color ?? ""));
  follow();
  input.addEventListener("input", follow);
  picker.addEventListener("input", () => (input.value = picker.value));
  input.after(picker);
}
