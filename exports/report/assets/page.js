"use strict";
// The filter of the checks, and the page as it is printed. The report can be read without either.
{
  const checks = document.getElementById("checks");
  const groups = [...checks.querySelectorAll("details")];
  const filter = document.getElementById("filter");
  const openAll = document.getElementById("open-all");

  const showMatches = (text) => {
    const words = text.toLowerCase().split(/\s+/).filter(Boolean);
    for (const group of groups) {
      const rows = [...group.querySelectorAll("tbody")];
      for (const row of rows) row.hidden = !words.every((word) => row.textContent.toLowerCase().includes(word));
      group.hidden = rows.every((row) => row.hidden);
      group.open = words.length > 0 || group.querySelector(".fail") !== null;
    }
  };
  filter.addEventListener("input", () => showMatches(filter.value));
  openAll.addEventListener("click", () => {
    const open = openAll.textContent === "Open all";
    for (const group of groups) group.open = open;
    openAll.textContent = open ? "Close all" : "Open all";
  });

  // On paper nothing is folded or filtered, and the long list of checks goes behind the pictures.
  let folded = [];
  addEventListener("beforeprint", () => {
    folded = [...document.querySelectorAll("details:not([open])")];
    showMatches("");
    for (const each of document.querySelectorAll("details")) each.open = true;
    document.querySelector("main").append(checks);
  });
  addEventListener("afterprint", () => {
    if (filter.value) showMatches(filter.value);
    for (const each of folded) each.open = false;
    document.getElementById("margins").after(checks);
  });
}
