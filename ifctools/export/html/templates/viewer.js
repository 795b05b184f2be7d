// The 3D view: turning, zooming and picking.

class Viewer {
  #pending = false;
  #moved = false;

  constructor(scene, elements, memberCount, onPick) {
    Object.assign(this, { scene, elements, memberCount, onPick, lines: centreLines(scene), picked: null });
    this.points = this.lines.flatMap(({ start, end }) => [start, end]);
    this.camera = new Camera(this.points.reduce((far, point) => Math.max(far, Math.hypot(...point)), 0) + 5000);
    this.margin = this.lines.reduce((widest, line) => Math.max(widest, line.element < 0 ? 0 : line.size / 2), 0);
    this.painter = this.#newPainter();
    this.#listen();
    this.#measure();
    this.camera.fit(this.points, this.margin);
    new ResizeObserver(() => this.#resized()).observe(this.canvas);
  }

  #newPainter() {
    this.canvas = byId("canvas");
    try {
      const gl = this.canvas.getContext("webgl2", { preserveDrawingBuffer: true });
      if (gl) return new SolidPainter(gl, this.scene, this.memberCount);
    } catch (error) {
      console.warn(error);
      this.canvas.replaceWith((this.canvas = this.canvas.cloneNode())); // a canvas keeps its first kind of context
    }
    byId("view-note").textContent = "This browser offers no WebGL, so members are drawn as lines";
    return new LinePainter(this.canvas.getContext("2d"), this.lines, this.scene, this.memberCount);
  }

  #measure() {
    const [width, height] = [Math.max(this.canvas.clientWidth, 1), Math.max(this.canvas.clientHeight, 1)];
    Object.assign(this.camera, { width, height });
    Object.assign(this.canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  }

  #resized() {
    if (matchMedia("print").matches) return;
    this.#measure();
    if (!this.#moved) this.camera.fit(this.points, this.margin);
    this.paint();
  }

  #listen() {
    const { canvas, camera } = this;
    let dragged = null; // pixels since the button went down
    let last = [0, 0];
    canvas.oncontextmenu = (event) => event.preventDefault();
    canvas.onpointerdown = (event) => {
      [dragged, last] = [0, [event.clientX, event.clientY]];
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = (event) => {
      this.#hover(dragged === null ? event : null);
      if (dragged === null) return;
      const [dx, dy] = [event.clientX - last[0], event.clientY - last[1]];
      [dragged, last] = [dragged + Math.hypot(dx, dy), [event.clientX, event.clientY]];
      if (event.buttons === 1 && !event.shiftKey) camera.look(camera.azimuth - dx / 150, camera.elevation + dy / 150);
      else camera.pan(dx, dy);
      this.#moved = true;
      this.paintSoon();
    };
    canvas.onpointerup = (event) => {
      const element = dragged !== null && dragged < 4 && event.button === 0 && this.#at(event);
      if (element) this.onPick(element);
      dragged = null;
    };
    canvas.onpointercancel = () => (dragged = null);
    canvas.onpointerleave = () => this.#hover(null);
    canvas.ondblclick = byId("zoom").onclick = () => this.zoomToPicked();
    canvas.onwheel = (event) => {
      event.preventDefault();
      camera.zoom(Math.exp(-event.deltaY / (event.deltaMode ? 15 : 500)), event.offsetX, event.offsetY);
      this.#moved = true;
      this.paintSoon();
    };
    byId("markers").onchange = () => this.paintSoon();
    for (const button of document.querySelectorAll("[data-view]")) {
      button.onclick = () => {
        camera.look(...VIEWS[button.dataset.view]);
        camera.fit(this.points, this.margin);
        this.paintSoon();
      };
    }
  }

  #at(event) {
    return this.elements[this.painter.pick(this.camera, byId("markers").checked, event.offsetX, event.offsetY)];
  }

  #hover(event) {
    const tip = byId("tip");
    clearTimeout(this.hovering);
    tip.hidden = true;
    if (!event) return;
    const { offsetX, offsetY } = event;
    this.hovering = setTimeout(() => {
      const element = this.#at({ offsetX, offsetY });
      if (!element) return;
      tip.textContent = [element.name, element.description, element.ratio, element.status].filter(Boolean).join(" · ");
      tip.hidden = false;
      tip.style.cssText = `left: ${Math.min(offsetX + 12, this.camera.width - tip.offsetWidth)}px; top: ${offsetY + 14}px`;
    }, 120);
  }

  /** Elements that are not `listed` fade, except the picked one and the members of a picked joint. */
  show(listed, picked) {
    this.picked = picked;
    const looks = new Uint8Array(4 * LOOKS_WIDTH * Math.ceil((this.elements.length + 1) / LOOKS_WIDTH));
    looks.set([169, 169, 169, listed.length < this.elements.length ? FADED : 0]);
    const solid = new Set([...listed, picked, ...(picked?.isJoint ? picked.related : [])]);
    for (const element of this.elements) {
      const colour = parseInt(element.colour, 16);
      const flags = (element.status === "partial") * STRIPED + !solid.has(element) * FADED + (element === picked) * PICKED;
      looks.set([colour >> 16, (colour >> 8) & 255, colour & 255, flags], 4 * element.index + 4);
    }
    this.painter.setLooks(looks);
    this.paintSoon();
  }

  #placeOf(element) {
    if (element.isJoint) return [this.scene.joints[element.index - this.memberCount]];
    return this.lines.filter((line) => line.element === element.index).flatMap(({ start, end }) => [start, end]);
  }

  zoomToPicked() {
    if (!this.picked) return;
    const sizes = this.lines.filter((line) => line.element === this.picked.index).map((line) => line.size / 2);
    this.camera.fit(this.#placeOf(this.picked), Math.max(450, ...sizes), true);
    this.#moved = true;
    this.paintSoon();
  }

  paintSoon() {
    if (!this.#pending) requestAnimationFrame(() => this.paint());
    this.#pending = true;
  }

  paint() {
    this.#pending = false;
    this.painter.paint(this.camera, byId("markers").checked);
    this.#label();
  }

  /** The name of the picked element stands on it, also where other members hide it. */
  #label() {
    const flag = byId("flag");
    const pixels = this.picked ? this.#placeOf(this.picked).map((point) => this.camera.pixel(point)) : [];
    flag.hidden = !pixels.length;
    if (flag.hidden) return;
    const [x, y] = [0, 1].map((i) => (pixels[0][i] + pixels.at(-1)[i]) / 2);
    flag.textContent = this.picked.name;
    flag.style.cssText = `left: ${x}px; top: ${y}px`;
  }
}
