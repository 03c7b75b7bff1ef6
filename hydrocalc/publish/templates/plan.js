// Redraws each network's plan on a canvas that can be zoomed and dragged, and that names the element under the pointer.
for (const holder of document.querySelectorAll("script.plan")) {
  const plan = JSON.parse(holder.textContent);
  const figure = holder.parentElement;
  const view = document.createElement("div");
  view.className = "plan";
  view.innerHTML = '<canvas></canvas><div class="tip" hidden></div>' +
    '<div class="zoom"><button>+</button><button>−</button><button>⌂</button></div><div class="key"></div>';
  figure.classList.add("live");
  figure.prepend(view);
  const [canvas, tip, buttons, key] = view.children;
  key.appendChild(document.createElement("b")).textContent = plan.label;
  for (const [text, colour] of plan.legend) {
    const entry = key.appendChild(document.createElement("span"));
    entry.appendChild(document.createElement("i")).style.background = colour;
    entry.append(text);
  }

  let width, height, fitted, scale, left, top, grabbed;
  const onScreen = (x, y) => [left + x * scale, top + y * scale];

  function fit() {
    width = canvas.clientWidth;
    height = Math.min(Math.max(width * plan.height / plan.width + 40, 260), 0.85 * innerHeight);
    canvas.style.height = `${height}px`;
    canvas.width = width * devicePixelRatio;
    canvas.height = height * devicePixelRatio;
    scale = fitted = Math.min((width - 40) / plan.width, (height - 40) / plan.height);
    left = (width - plan.width * scale) / 2;
    top = (height - plan.height * scale) / 2;
    draw();
  }

  function draw() {
    const pen = canvas.getContext("2d");
    const size = Math.min(plan.size * Math.sqrt(scale / fitted), 7);
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, width, height);
    for (const [route, colour, weight] of plan.links) {
      pen.beginPath();
      for (const [x, y] of route) pen.lineTo(...onScreen(x, y));
      pen.strokeStyle = colour;
      pen.lineWidth = Math.max(weight * size, 0.6);
      pen.stroke();
    }
    const visible = plan.marks.filter(([x, y]) => {
      const [across, down] = onScreen(x, y);
      return across > 0 && across < width && down > 0 && down < height;
    });
    for (const [x, y, colour, weight, isSquare] of visible) {
      const [across, down] = onScreen(x, y);
      pen.beginPath();
      if (isSquare) pen.rect(across - 6, down - 5, 12, 10);
      else pen.arc(across, down, weight * size, 0, 2 * Math.PI);
      pen.fillStyle = colour;
      pen.fill();
    }
    if (visible.length > 90) return;
    pen.fillStyle = "#263238";
    pen.font = "11px sans-serif";
    for (const [x, y, , , , name] of visible) {
      const [across, down] = onScreen(x, y);
      pen.fillText(name, across + size + 2, down - size);
    }
  }

  function zoom(factor, x = width / 2, y = height / 2) {
    factor = Math.min(Math.max(scale * factor, fitted), 2000 * fitted) / scale;
    [left, top, scale] = [x + (left - x) * factor, y + (top - y) * factor, scale * factor];
    draw();
  }

  function describe(x, y) {
    let nearest, least = 14;
    for (const mark of plan.marks) {
      const [across, down] = onScreen(mark[0], mark[1]);
      const distance = Math.hypot(across - x, down - y);
      if (distance < least) [nearest, least] = [mark, distance];
    }
    tip.hidden = !nearest;
    if (!nearest) return;
    tip.textContent = `${nearest[5]}\n${nearest[6]}`;
    tip.style.left = `${Math.max(Math.min(x + 14, width - tip.offsetWidth), 0)}px`;
    tip.style.top = `${y + 14}px`;
  }

  canvas.addEventListener("wheel", event => {
    if (event.deltaY > 0 && scale <= fitted * 1.001) return; // the page scrolls on
    event.preventDefault();
    zoom(event.deltaY < 0 ? 1.25 : 0.8, event.offsetX, event.offsetY);
  }, {passive: false});
  canvas.onpointerdown = event => {
    grabbed = [event.offsetX - left, event.offsetY - top];
    canvas.setPointerCapture(event.pointerId);
    describe(event.offsetX, event.offsetY);
  };
  canvas.onpointerup = canvas.onpointercancel = () => grabbed = null;
  canvas.onpointerleave = event => tip.hidden ||= event.pointerType === "mouse";
  canvas.onpointermove = event => {
    if (!grabbed) return describe(event.offsetX, event.offsetY);
    [left, top, tip.hidden] = [event.offsetX - grabbed[0], event.offsetY - grabbed[1], true];
    draw();
  };
  [buttons.children[0].onclick, buttons.children[1].onclick, buttons.children[2].onclick] =
    [() => zoom(2), () => zoom(0.5), fit];
  addEventListener("resize", fit);
  fit();
}
