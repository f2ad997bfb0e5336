"use strict";
// With more matches than these, the page stays a list and stays quick.
const MOST_OPENED = 5;
const MOST_HIGHLIGHTS = 2000;

const search = document.getElementById("search");
const items = [...document.querySelectorAll(".item")].map(node => ({ node, text: node.textContent.toLowerCase() }));
let opened = [];

function* occurrences(root, query) {
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const node = walker.currentNode, text = node.data.toLowerCase();
    for (let at = text.indexOf(query); at >= 0 && at + query.length <= node.length; at = text.indexOf(query, at + 1)) {
      yield new StaticRange({ startContainer: node, startOffset: at, endContainer: node, endOffset: at + query.length });
    }
  }
}

function reveal(element) {
  const details = element?.closest("details:not([open])");
  if (!details) return;
  details.open = true;
  opened.push(details);
  reveal(details);
}

function filter() {
  const query = search.value.trim().toLowerCase();
  opened.forEach(details => details.open = false);
  opened = [];
  items.forEach(item => item.node.hidden = !item.text.includes(query));
  const found = query ? items.filter(item => !item.node.hidden) : [];
  const opens = found.filter(item => item.node.matches(".program")).length <= MOST_OPENED;
  const ranges = [];
  for (const item of found) {
    for (const range of occurrences(item.node, query)) {
      if (ranges.length === MOST_HIGHLIGHTS) break;
      ranges.push(range);
      if (opens) reveal(range.startContainer.parentElement);
    }
  }
  CSS.highlights?.set("found", new Highlight(...ranges));
  document.querySelectorAll("#frame, #processes").forEach(section => section.hidden = query !== "");
  document.getElementById("matches").value = query ? `${found.length} of ${items.length} match` : "";
}

function openProgram(hash) {
  const program = document.getElementById(hash.slice(1));
  if (!program?.matches(".program")) return;
  program.hidden = false;
  program.open = true;
  program.scrollIntoView();
}

search.addEventListener("input", filter);
addEventListener("hashchange", () => openProgram(location.hash));
addEventListener("click", event => event.target.hash && openProgram(event.target.hash));
addEventListener("keydown", event => {
  if (event.key === "/" && event.target !== search) {
    event.preventDefault();
    search.focus();
  }
});
openProgram(location.hash);
