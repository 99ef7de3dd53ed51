// A search result as HTML: the text escaped, and the words of the query marked.
function markMatches(text, query) {
  const words = (query || "").match(/[\p{L}\p{N}]+/gu);
  const parts = words ? (text || "").split(new RegExp(`(${words.join("|")})`, "giu")) : [text || ""];
  return parts
    .map((part, index) => {
      const escaped = part.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
      return index % 2 ? `<span class="search-result-match">${escaped}</span>` : escaped;
    })
    .join("");
}

// The names of the columns that hold every word of the query in their name, then of those that do in their label.
function matchingColumns(columns, query) {
  const words = (query || "").toLowerCase().match(/[\p{L}\p{N}]+/gu) || [];
  const holdsAll = (text) => words.every((word) => text.toLowerCase().includes(word));
  const names = Object.keys(columns || {});
  const byLabel = names.filter((name) => !holdsAll(name) && holdsAll(columns[name].headline || ""));
  return [...names.filter(holdsAll), ...byLabel];
}

// From the first page, the graph opens on the public tables and the few models that join them, not on all models.
const PUBLIC_TABLES = "config.access:public study.own int_cells findings";
document.addEventListener(
  "click",
  (event) => {
    if (event.target.closest('[title="View Lineage Graph"], [data-original-title="View Lineage Graph"]')) {
      if (!location.hash.startsWith("#!/overview")) return;
      event.stopPropagation();
      location.hash = `#!/overview?g_v=1&g_i=${encodeURIComponent(PUBLIC_TABLES)}`;
      // The page reads a selection from its address only when it starts.
      location.reload();
    }
  },
  true,
);
