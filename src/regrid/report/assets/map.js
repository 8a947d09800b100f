// Pan, zoom, hover and search. Lines and dots keep their size by themselves; pins are rescaled.
(() => {
  const svg = document.querySelector("#map svg");
  const scene = svg.querySelector(".scene");
  const tip = document.getElementById("tip");
  const search = document.getElementById("search");
  const { buses, opened } = JSON.parse(document.getElementById("data").textContent);
  const { width, height } = svg.viewBox.baseVal;
  const pins = [...svg.querySelectorAll(".pin")];
  const make = (tag, parent, attributes = {}) => {
    const element = parent.appendChild(document.createElementNS(svg.namespaceURI, tag));
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    return element;
  };
  const numbers = svg.querySelector(".numbers");
  const ring = make("circle", scene, { id: "found", r: 0, fill: "none", stroke: "#000", "stroke-width": 3, "vector-effect": "non-scaling-stroke" });
  let view = { x: 0, y: 0, zoom: 1 };
  let found = null;

  const onScreen = (x, y) => [view.x + x * view.zoom, view.y + y * view.zoom];
  const inView = ([x, y]) => x > 0 && x < width && y > 0 && y < height;

  function draw() {
    scene.setAttribute("transform", `translate(${view.x} ${view.y}) scale(${view.zoom})`);
    const visible = buses.filter((bus) => inView(onScreen(bus[0], bus[1])));
    const mostLabels = visible.length > 600 ? 12 : Infinity;
    const shown = [];
    for (const pin of pins) {
      pin.setAttribute("transform", `translate(${pin.dataset.x} ${pin.dataset.y}) scale(${1 / view.zoom})`);
      if (!pin.dataset.width) continue;
      const anchor = onScreen(+pin.dataset.x, +pin.dataset.y);
      const [x, y] = [anchor[0] + Number(pin.dataset.dx), anchor[1] + Number(pin.dataset.dy)];
      const half = pin.dataset.width / 2;
      const clear = shown.length < mostLabels && inView(anchor) && shown.every((s) => Math.abs(s.x - x) > s.half + half || Math.abs(s.y - y) >= 19);
      pin.setAttribute("display", clear ? "inline" : "none");
      if (clear) shown.push({ x, y, half });
    }
    numbers.replaceChildren();
    for (const [x, y, id] of visible.length <= 150 ? visible : []) {
      make("text", numbers, { x: 8, y: -6, transform: `translate(${x} ${y}) scale(${1 / view.zoom})` }).textContent = id;
    }
    const thickness = Math.min(10, Math.max(2.5, 110 / Math.sqrt(visible.length + 1)));
    for (const dots of svg.querySelectorAll(".dots")) dots.setAttribute("stroke-width", thickness * dots.dataset.size);
    if (found) for (const [name, value] of [["cx", found[0]], ["cy", found[1]], ["r", 14 / view.zoom]]) ring.setAttribute(name, value);
  }

  function centre(x, y, zoom) {
    view = { x: width / 2 - x * zoom, y: height / 2 - y * zoom, zoom };
    draw();
  }
  const closeUp = Math.max(1.5, Math.sqrt(buses.length / 25));
  const at = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());

  function zoomAt(point, factor) {
    const zoom = Math.min(Math.max(view.zoom * factor, 0.7), 2000);
    const change = zoom / view.zoom;
    view = { x: point.x - (point.x - view.x) * change, y: point.y - (point.y - view.y) * change, zoom };
    draw();
  }
  svg.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoomAt(at(event), Math.exp(-event.deltaY / 400));
  }, { passive: false });

  let grip = null;
  svg.onpointerdown = (event) => {
    grip = at(event);
    svg.setPointerCapture(event.pointerId);
  };
  svg.onpointerup = svg.onpointercancel = () => (grip = null);
  svg.onpointerleave = () => (tip.hidden = true);
  svg.onpointermove = (event) => {
    const point = at(event);
    if (grip) {
      view.x += point.x - grip.x;
      view.y += point.y - grip.y;
      grip = point;
      return draw();
    }
    let nearest = null;
    let least = 14;
    for (const item of [...buses, ...opened]) {
      const [x, y] = onScreen(item[0], item[1]);
      const distance = Math.hypot(x - point.x, y - point.y);
      if (distance < least) [nearest, least] = [item, distance];
    }
    tip.hidden = !nearest;
    if (!nearest) return;
    tip.textContent = nearest[3];
    tip.style.left = event.clientX + 14 + "px";
    tip.style.top = event.clientY + 14 + "px";
  };

  search.oninput = () => {
    const wanted = search.value.trim().toLowerCase();
    found = wanted && (buses.find((bus) => bus[2] === wanted) || buses.find((bus) => bus[3].split("\n")[0].toLowerCase().includes(wanted)));
    document.getElementById("answer").textContent = !wanted ? "" : found ? found[3].replaceAll("\n", "; ") : "No such bus.";
    if (found) centre(found[0], found[1], closeUp);
    else ring.setAttribute("r", 0);
  };
  document.getElementById("whole").onclick = () => centre(width / 2, height / 2, 1);
  document.getElementById("in").onclick = () => zoomAt({ x: width / 2, y: height / 2 }, 1.6);
  document.getElementById("out").onclick = () => zoomAt({ x: width / 2, y: height / 2 }, 1 / 1.6);
  document.querySelectorAll("#opened tbody tr").forEach((row, i) => {
    row.onclick = () => {
      centre(opened[i][0], opened[i][1], closeUp);
      svg.scrollIntoView({ block: "center" });
    };
  });
  draw();
})();
