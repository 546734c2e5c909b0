/** @typedef {{slug: string, available: boolean, message: string}} Advice */

/**
 * Proposes a web address from the name until someone types their own, and shows whether it is available.
 * @param {HTMLInputElement} input
 */
export function adviseSlug(input) {
  const status = input.nextElementSibling;
  const name = input.form?.elements.namedItem("name");
  const city = input.form?.elements.namedItem("city");
  if (!status || !(name instanceof HTMLInputElement) || !(city instanceof HTMLInputElement)) return;
  let typed = input.value !== "";
  let latest = 0;

  const advise = async () => {
    const mine = ++latest;
    await new Promise((resolve) => setTimeout(resolve, 200));
    if (mine !== latest || (!typed && name.value.trim() === "")) return;
    const query = new URLSearchParams(
      typed ? { slug: input.value, city: city.value } : { name: name.value, city: city.value },
    );
    const response = await fetch(`/api/onboarding/slug?${query}`).catch(() => null);
    if (!response?.ok) return;
    /** @type {Advice} */
    const advice = await response.json();
    if (mine !== latest) return;
    if (!typed && document.activeElement !== input) input.value = advice.slug;
    status.textContent = advice.available ? `${input.dataset.slug}/${advice.slug} is available.` : advice.message;
    status.classList.toggle("field-error", !advice.available);
  };

  // After a refused form the field may hold the earlier proposal, which should keep following the name.
  if (typed) {
    fetch(`/api/onboarding/slug?${new URLSearchParams({ name: name.value, city: city.value })}`)
      .then((response) => response.json())
      .then(
        (/** @type {Advice} */ advice) => (typed = advice.slug !== input.value),
        () => {},
      );
  }
  for (const source of [name, city]) source.addEventListener("input", advise);
  input.addEventListener("input", () => {
    typed = input.value !== "";
    advise();
  });
}
