// The weights by which a search sorts its hits. Sphinx takes this object in place of its own.
// The name of the package has "pmaj" in it, so a search for that word matches every module. Modules
// therefore come last, and the two pages that explain pmaj come first.
var Scorer = {
  objNameMatch: 11,
  objPartialMatch: 6,
  objPrio: { 0: -20, 1: 5, 2: -5 },
  objPrioDefault: 0,
  title: 15,
  partialTitle: 7,
  term: 5,
  partialTerm: 2,
  score: ([page, , , , score]) => {
    const query = new URLSearchParams(window.location.search).get("q") || "";
    const explainsPmaj = page === "tutorial" || page === "paper";
    return score + (explainsPmaj && /pmaj|major/i.test(query) ? 30 : 0);
  },
};
