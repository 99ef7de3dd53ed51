// The page is whole without this: it adds the search, and unfolds the notices for printing.
const search = document.getElementById("search");
if (search) {
  const rows = [...document.querySelectorAll("#issues tbody tr")];
  const texts = rows.map((row) =>
    [row.dataset.check, ...[...row.cells].map((cell) => cell.textContent)].join(" ").toLowerCase());
  document.getElementById("finder").hidden = false;
  search.addEventListener("input", () => {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    rows.forEach((row, place) => { row.hidden = !words.every((word) => texts[place].includes(word)); });
    const shown = rows.filter((row) => !row.hidden).length;
    document.getElementById("matches").value = words.length ? `${shown} of ${rows.length} match` : "";
    document.getElementById("issues").classList.toggle("searched", words.length > 0);
  });
}
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((each) => { each.open = true; }));
