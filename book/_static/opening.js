// Let a long chapter be read before all of it is laid out. This runs before the page is drawn.
(() => {
  "use strict";

  const root = document.documentElement;

  // The theme would settle this later, with a flash, and style the whole page a second time.
  if (root.dataset.mode === "auto") {
    root.dataset.theme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  }

  // A link to a place, Back and Reload all need the true height of everything above that place.
  const [arrival] = performance.getEntriesByType("navigation");
  if (location.hash || arrival?.type !== "navigate") return;

  root.classList.add("opening"); // See book.css.
  const finish = () => root.classList.remove("opening");
  for (const event of ["click", "hashchange", "beforeprint"]) addEventListener(event, finish, true);
  const afterAFrame = (resume) => requestAnimationFrame(() => setTimeout(resume, 20));
  addEventListener("load", async () => {
    for (const section of document.querySelectorAll(".bd-article section + section")) {
      await new Promise(afterAFrame); // The reader may scroll in between.
      section.classList.add("laid-out");
    }
    finish();
  });
})();
