/**
 * Adds every time zone, and picks the browser's unless one is already chosen.
 * @param {HTMLSelectElement} select
 */
export function completeZones(select) {
  const chosen = select.dataset.zones || Intl.DateTimeFormat().resolvedOptions().timeZone;
  const listed = new Set([...select.options].map((option) => option.value));
  const others = Object.assign(document.createElement("optgroup"), { label: "Everywhere else" });
  for (const zone of new Set([...Intl.supportedValuesOf("timeZone"), chosen])) {
    if (!listed.has(zone)) others.append(new Option(zone.replaceAll("_", " ").replaceAll("/", " / "), zone));
  }
  select.append(others);
  select.value = chosen;
}
