// Every page works without scripts; these modules only add to it.
import { openInDialog } from "./dialog.js";
import { offerColor, offerCopy, offerPrint, offerReveal } from "./buttons.js";
import { previewCrop } from "./crop.js";
import { usePasskey } from "./passkey.js";
import { suggest } from "./suggest.js";
import { adviseSlug } from "./slug.js";
import { watch } from "./watch.js";
import { completeZones } from "./zones.js";

/**
 * @template {Element} T
 * @param {ParentNode} root
 * @param {string} selector
 * @param {new () => T} type
 * @param {(element: T) => void} enhancer
 */
function each(root, selector, type, enhancer) {
  for (const element of root.querySelectorAll(selector)) {
    if (element instanceof type) enhancer(element);
  }
}

/** @param {ParentNode} root */
function enhance(root) {
  each(root, "a[data-dialog]", HTMLAnchorElement, (link) => openInDialog(link, enhance));
  each(root, "[data-color]", HTMLInputElement, offerColor);
  each(root, "[data-copy]", HTMLButtonElement, offerCopy);
  each(root, "[data-print]", HTMLButtonElement, offerPrint);
  each(root, "[type=password]", HTMLInputElement, offerReveal);
  each(root, "[data-crop]", HTMLImageElement, previewCrop);
  each(root, "[data-passkey]", HTMLFormElement, usePasskey);
  each(root, "[data-suggest]", HTMLInputElement, suggest);
  each(root, "[data-slug]", HTMLInputElement, adviseSlug);
  each(root, "[data-watch]", HTMLElement, watch);
  each(root, "[data-zones]", HTMLSelectElement, completeZones);
}

enhance(document);
