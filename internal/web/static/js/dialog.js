/**
 * Shows the linked page in a dialog. If its form is refused, the server answers
 * with the same page in full, so errors need no code here.
 * @param {HTMLAnchorElement} link
 * @param {(root: ParentNode) => void} enhance
 */
export function openInDialog(link, enhance) {
  link.addEventListener("click", async (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    const content = await fetchPage(link.href);
    if (!content) return location.assign(link.href);
    if (document.querySelector("dialog")) return;
    const dialog = frame(content);
    document.body.append(dialog);
    enhance(dialog);
    dialog.showModal();
  });
}

/**
 * @param {string} url
 * @returns {Promise<Element | null>}
 */
async function fetchPage(url) {
  try {
    const response = await fetch(url, { redirect: "manual" });
    if (!response.ok) return null;
    return new DOMParser().parseFromString(await response.text(), "text/html").querySelector(".page");
  } catch {
    return null;
  }
}

/**
 * @param {Element} content
 * @returns {HTMLDialogElement}
 */
function frame(content) {
  const dialog = document.createElement("dialog");
  content.querySelector("#page-title")?.setAttribute("id", "dialog-title");
  dialog.setAttribute("aria-labelledby", "dialog-title");
  const close = Object.assign(document.createElement("button"), {
    className: "icon-button",
    textContent: "×",
    ariaLabel: "Close",
  });
  dialog.append(close, content);
  // With no field to start in, focus rests on Close and never on a destructive button.
  content
    .querySelector("form > .field:first-of-type > :is(textarea, input:not([data-suggest]))")
    ?.setAttribute("autofocus", "");
  for (const control of [close, ...content.querySelectorAll("[data-cancel]")]) {
    control.addEventListener("click", (event) => {
      event.preventDefault();
      dialog.close();
    });
  }
  dialog.addEventListener("close", () => dialog.remove());
  return dialog;
}
