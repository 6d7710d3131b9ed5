// Measures the rendered report, and replaces it with the findings as JSON.
const faults = [];
document.addEventListener("securitypolicyviolation", (event) => {
  faults.push(`blocked ${event.effectiveDirective}: ${event.blockedURI}`);
});

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const box = (element) => element.getBoundingClientRect();
const overlap = (a, b) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
const inside = (a, b) => a.left >= b.left - 1 && a.right <= b.right + 1 && a.top >= b.top - 1 && a.bottom <= b.bottom + 1;

function checkFigure(svg) {
  const name = svg.getAttribute("aria-label");
  if (box(svg).width < 300 || box(svg).height < 100 || !svg.querySelector("polyline")) {
    faults.push(`empty figure: ${name}`);
  }
  const labels = all("text", svg).filter((text) => text.textContent.trim());
  labels.forEach((label, index) => {
    if (!inside(box(label), box(svg))) faults.push(`clipped in ${name}: ${label.textContent}`);
    for (const other of labels.slice(0, index).filter((other) => overlap(box(label), box(other)))) {
      faults.push(`overlap in ${name}: ${label.textContent} and ${other.textContent}`);
    }
  });
}

function measure() {
  const page = document.documentElement;
  all("details").forEach((details) => (details.open = true));
  all("svg").forEach(checkFigure);
  if (page.scrollWidth > page.clientWidth) faults.push(`too wide: ${page.scrollWidth}`);
  // On a narrow screen, tables and wide figures scroll by design.
  for (const part of all(".scroll").filter((part) => innerWidth > 1100 && part.scrollWidth > part.clientWidth)) {
    faults.push(`too wide: ${part.textContent.slice(0, 40)}`);
  }
  for (const link of all("a").filter((link) => !document.getElementById(link.getAttribute("href").slice(1)))) {
    faults.push(`dead link: ${link.href}`);
  }
  if (all("#tomorrow").some((cards) => box(cards).bottom > 640)) faults.push("the forecast is below the first screen");
  if (/\bNaN\b|\binf\b/.test(document.body.textContent)) faults.push("a number is not finite");
  const findings = {
    faults,
    sections: all("section").filter((section) => box(section).height > 60).map((section) => section.id),
    figures: all("svg").length,
    heading: document.querySelector("h1").innerText,
    text: document.body.innerText,
  };
  const result = document.createElement("script");
  result.type = "application/json";
  result.textContent = JSON.stringify(findings).replaceAll("<", "\\u003c");
  page.replaceChildren(result);
}

addEventListener("load", () => setTimeout(measure, 500));
