/**
 * Polls the server, and opens the next page once the status differs from the one that this page shows.
 * @param {HTMLElement} marker
 */
export function watch(marker) {
  const { watch: url = "", status, then = "" } = marker.dataset;
  const check = async () => {
    if (document.hidden) return;
    // Being offline for a while is normal on a phone; the next check tries again.
    const response = await fetch(url, { redirect: "manual" }).catch(() => null);
    if (response?.ok && (await response.json()).status !== status) location.assign(then);
  };
  setInterval(check, 3000);
  document.addEventListener("visibilitychange", check);
}
