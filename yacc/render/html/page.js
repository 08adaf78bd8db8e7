"use strict";

const MOST_CARDS_HIGHLIGHTED = 40;
const search = document.getElementById("search");
const sections = [...document.querySelectorAll("section")].map((element) => ({
  element,
  counter: document.querySelector(`nav a[href="#${element.id}"] .count`),
  cards: [...element.querySelectorAll(".card")],
}));
const texts = new Map();

function textOf(card) {
  if (!texts.has(card)) texts.set(card, card.textContent);
  return texts.get(card);
}

// A word that ends in a digit is matched whole: whoever asks for T1 does not want T10 to T19.
function patternFor(word) {
  const literal = word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return (/^\d/.test(word) ? "(?<!\\w)" : "") + literal + (/\d$/.test(word) ? "(?!\\d)" : "");
}

// The card that a query such as "state 12" names.
function namedCard(query) {
  const named = /^(state|rule|cause)\s*(\d+)$/i.exec(query);
  return named && document.getElementById(`${named[1].toLowerCase()}-${Number(named[2])}`);
}

function filter() {
  const query = search.value.trim();
  const only = namedCard(query)?.closest(".card");
  const words = query && !only ? query.split(/\s+/).map(patternFor) : [];
  const patterns = words.map((word) => new RegExp(word, "i"));
  const isWanted = (card) => (only ? card === only : patterns.every((p) => p.test(textOf(card))));
  const found = [];
  for (const { element, counter, cards } of sections) {
    const before = found.length;
    for (const card of cards) {
      card.hidden = !isWanted(card);
      if (!card.hidden) found.push(card);
    }
    counter.textContent = found.length - before;
    element.hidden = Boolean(query) && found.length === before;
  }
  document.body.classList.toggle("searching", Boolean(query));
  const count = `${found.length || "No"} ${found.length === 1 ? "match" : "matches"}`;
  document.getElementById("matches").textContent = query ? count : "";
  highlight(found.slice(0, MOST_CARDS_HIGHLIGHTED), words);
}

function highlight(cards, words) {
  if (!window.Highlight) return;
  const marks = new Highlight();
  const pattern = new RegExp(words.join("|"), "gi");
  for (const card of words.length ? cards : []) {
    const walker = document.createTreeWalker(card, NodeFilter.SHOW_TEXT);
    for (let node; (node = walker.nextNode()); ) {
      for (const { 0: text, index } of node.data.matchAll(pattern)) {
        const ends = { startOffset: index, endOffset: index + text.length };
        marks.add(new StaticRange({ startContainer: node, endContainer: node, ...ends }));
      }
    }
  }
  CSS.highlights.set("found", marks);
}

function clearSearch() {
  search.value = "";
  filter();
}

// A link may lead to something that the search has hidden.
function reveal(hash) {
  const target = document.getElementById(hash.slice(1));
  if (!target?.closest("[hidden]")) return;
  clearSearch();
  target.scrollIntoView();
}

search.form.hidden = false;
search.addEventListener("input", () => {
  filter();
  scrollTo(0, 0);
});
search.form.addEventListener("submit", (event) => {
  event.preventDefault();
  const target = namedCard(search.value.trim());
  if (!target) return;
  clearSearch();
  location.hash = target.id;
  target.scrollIntoView();
});
document.addEventListener("click", ({ target }) => {
  const link = target.closest("a");
  if (link) reveal(link.getAttribute("href"));
});
addEventListener("hashchange", () => reveal(location.hash));
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") clearSearch();
  if (event.key === "/" && event.target !== search) {
    event.preventDefault();
    search.select();
  }
});
document.getElementById("theme").addEventListener("click", () => {
  const { dataset } = document.documentElement;
  const usual = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  dataset.theme = (dataset.theme ?? usual) === "dark" ? "light" : "dark";
});
if (search.value) filter(); // a browser may restore the field
