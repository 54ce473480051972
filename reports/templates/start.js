// Draws the page, and again whenever the address changes or the page is printed.

function showAddress() {
  readView();
  refresh();
  scrollToView();
}

loadCases().then(() => {
  history.scrollRestoration = "manual";
  drawOverview();
  connectFilters();
  addEventListener("popstate", showAddress);
  addEventListener("beforeprint", () => refresh(true));
  addEventListener("afterprint", () => refresh());
  showAddress();
  $("main").removeAttribute("aria-busy");
});
