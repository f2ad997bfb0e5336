// Appended to a report: uses the page as a reader would, and replaces it with what was seen.
addEventListener("load", () => {
  const box = document.querySelector("input[type=search]");
  const shown = selector => [...document.querySelectorAll(selector)].filter(node => node.checkVisibility());
  const look = text => {
    box.value = text;
    box.dispatchEvent(new Event("input"));
    return [shown(".finding").length, shown(".program").length, shown(".source pre").length];
  };
  const top = id => document.getElementById(id).getBoundingClientRect().top;
  const seen = {
    injected: document.title === "injected",
    images: [...document.images].map(image => image.naturalWidth),
    requests: performance.getEntriesByType("resource").length,
    findingsFirst: top("findings") < top("frame") && top("frame") < top("programs"),
    fitsWidth: document.documentElement.scrollWidth <= innerWidth,
    searches: ["TINT_17", "exposrue", "<\/script><script>", "no such text", ""].map(look),
  };
  document.querySelector(".finding a").click();
  seen.byteMap = shown(".map tr").slice(1).map(row => [...row.cells].slice(0, 4).map(cell => cell.innerText.trim()).join());
  document.body.textContent = `SEEN${JSON.stringify(seen)}SEEN`;
});
