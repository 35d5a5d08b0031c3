// What every page of the site runs.

import { enlivenAll } from "./figure.js";

// Scenes follow JupyterLab's mark of a dark theme, so the site sets it too.
const system = matchMedia("(prefers-color-scheme: dark)");
function markTheme() {
  const { theme } = document.body.dataset;
  const dark = theme === "dark" || (theme !== "light" && system.matches);
  document.documentElement.dataset.jpThemeLight = `${!dark}`;
}
system.addEventListener("change", markTheme);
new MutationObserver(markTheme).observe(document.body, { attributeFilter: ["data-theme"] });
markTheme();

await enlivenAll();
