/** @typedef {{id: string, name: string, hint: string}} Suggestion */

/**
 * Turns a text field into a combobox whose options come from the server.
 * @param {HTMLInputElement} input
 */
export function suggest(input) {
  const chosenID = input.nextElementSibling;
  if (!(chosenID instanceof HTMLInputElement)) return;
  const list = Object.assign(document.createElement("ul"), {
    id: `${input.id}-options`,
    className: "suggestions",
    role: "listbox",
    ariaLabel: "Suggestions",
    hidden: true,
  });
  chosenID.after(list);
  Object.assign(input, { role: "combobox", ariaAutoComplete: "list", ariaExpanded: "false" });
  input.setAttribute("aria-controls", list.id);
  /** @type {Suggestion[]} */
  let options = [];
  let active = -1;
  let latest = 0;

  /** @param {Suggestion[]} shown */
  const show = (shown) => {
    options = shown;
    list.replaceChildren(...options.map((option, i) => row(option, `${list.id}-${i}`, () => pick(option))));
    list.hidden = options.length === 0;
    input.ariaExpanded = String(!list.hidden);
    highlight(-1);
  };
  const close = () => {
    latest++;
    show([]);
  };
  /** @param {number} index */
  const highlight = (index) => {
    active = index;
    [...list.children].forEach((item, i) => (item.ariaSelected = String(i === active)));
    list.children[active]?.scrollIntoView({ block: "nearest" });
    input.setAttribute("aria-activedescendant", list.children[active]?.id ?? "");
  };
  /** @param {Suggestion} option */
  const pick = (option) => {
    input.value = option.name;
    chosenID.value = option.id;
    close();
  };
  const search = async () => {
    const mine = ++latest;
    const found = await fetchOptions(input);
    if (mine === latest) show(found);
  };

  input.addEventListener("focus", search);
  input.addEventListener("input", () => {
    chosenID.value = "";
    search();
  });
  // Closing the list moves what is below it, so it waits until any click or tap has ended.
  /** @type {() => number} */
  const closeSoon = () =>
    setTimeout(
      () => (document.querySelector(":active") ? void closeSoon() : document.activeElement !== input && close()),
      200,
    );
  input.addEventListener("blur", closeSoon);
  input.addEventListener("keydown", (event) => {
    if (list.hidden) return;
    const moves = /** @type {Record<string, () => void>} */ ({
      ArrowDown: () => highlight((active + 1) % options.length),
      ArrowUp: () => highlight((Math.max(active, 0) + options.length - 1) % options.length),
      Escape: close,
      ...(active >= 0 && { Enter: () => pick(options[active]) }),
    });
    if (!moves[event.key]) return;
    event.preventDefault();
    moves[event.key]();
  });
}

/**
 * @param {HTMLInputElement} input
 * @returns {Promise<Suggestion[]>}
 */
async function fetchOptions(input) {
  const url = new URL(input.dataset.suggest ?? "", location.href);
  url.searchParams.set("q", input.value);
  const sibling = input.form?.elements.namedItem(input.dataset.with ?? "");
  if (sibling instanceof HTMLInputElement) url.searchParams.set(sibling.name, sibling.value);
  const response = await fetch(url, { redirect: "manual" }).catch(() => null);
  return response?.ok ? (await response.json()).items : [];
}

/**
 * @param {Suggestion} option
 * @param {string} id
 * @param {() => void} pick
 * @returns {HTMLLIElement}
 */
function row(option, id, pick) {
  const item = Object.assign(document.createElement("li"), { id, role: "option", textContent: option.name });
  item.append(Object.assign(document.createElement("small"), { textContent: option.hint }));
  item.addEventListener("mousedown", (event) => event.preventDefault());
  item.addEventListener("click", pick);
  return item;
}
