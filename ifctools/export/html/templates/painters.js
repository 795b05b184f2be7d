// Two ways to paint the model: solids with WebGL, and centre lines where a browser has none.
// Both take `looks`: for each element, after one entry for parts of no element, red, green, blue and flags.

const [STRIPED, FADED, PICKED, SHOWN] = [1, 2, 4, 8];
const LOOKS_WIDTH = 2048;

const VERTEX_SHADER = `#version 300 es
layout(location = 0) in vec3 place;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 owner;
layout(location = 3) in vec3 start;
layout(location = 4) in vec3 end;
layout(location = 5) in vec3 yAxis;
layout(location = 6) in vec3 zAxis;
uniform mat3 turn;
uniform vec3 target, scale;
uniform float lift, shade, pointSize;
uniform bool fadedPass, picking;
uniform highp usampler2D looks;
flat out vec4 colour;
flat out uint flags;
void main() {
  int slot = int(owner.x) + 1;
  uvec4 look = texelFetch(looks, ivec2(slot % ${LOOKS_WIDTH}, slot / ${LOOKS_WIDTH}), 0);
  flags = picking ? 0u : look.a | ${SHOWN}u;
  vec3 point = mix(start, end, place.x) + place.y * yAxis + place.z * zAxis;
  vec3 seen = (point - target) * turn + vec3(0, 0, lift);
  gl_Position = ((look.a & ${FADED}u) != 0u) == fadedPass ? vec4(seen * scale, 1) : vec4(2, 2, 2, 1);
  gl_PointSize = pointSize;
  vec3 facing = (normal.x * normalize(end - start + 1e-6) + normal.y * yAxis + normal.z * zAxis) * turn;
  facing *= facing.z < 0.0 ? -1.0 : 1.0;
  float light = shade > 0.0 ? shade : 0.8 + 0.26 * max(dot(facing, vec3(0.38, 0.78, 0.5)), 0.0);
  vec3 paint = (look.a & ${PICKED}u) != 0u && shade > 0.0 && pointSize == 0.0 ? vec3(0) : vec3(look.rgb) / 255.0;
  colour = fadedPass ? vec4(0.45, 0.52, 0.6, 1) * shade : vec4(paint * light * (1.0 - 0.45 * owner.y), 1);
  if (picking) colour = vec4(slot & 255, (slot >> 8) & 255, slot >> 16, 255) / 255.0;
}`;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
uniform float pointSize;
flat in vec4 colour;
flat in uint flags;
out vec4 result;
void main() {
  result = colour;
  float stripe = mod(gl_FragCoord.x + gl_FragCoord.y, 14.0);
  if ((flags & ${STRIPED | FADED}u) == ${STRIPED}u && stripe < 6.0) result.rgb = vec3(stripe < 3.0 ? 0.24 : 1.0);
  if (pointSize > 0.0) {
    float radius = 2.0 * distance(gl_PointCoord, vec2(0.5));
    if (radius > 1.0) discard;
    if (radius > 0.72 && flags != 0u) result.rgb *= 0.45;
  }
}`;

class SolidPainter {
  constructor(gl, scene, memberCount) {
    this.gl = gl;
    this.program = gl.createProgram();
    for (const [kind, source] of [[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, FRAGMENT_SHADER]]) {
      const shader = gl.createShader(kind);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.program, shader);
    }
    gl.linkProgram(this.program);
    if (!gl.getProgramParameter(this.program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(this.program));
    gl.useProgram(this.program);
    this.uniforms = {};
    this.batches = scene.shapes.map((shape) => this.#batch(prismMesh(shape), shape.prisms));
    const points = scene.joints.flatMap((at, i) => [memberCount + i, 0, ...at, ...at, 0, 0, 0, 0, 0, 0]);
    this.markers = this.#batch({ vertices: new Float32Array(6) }, points);
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER]) gl.texParameteri(gl.TEXTURE_2D, filter, gl.NEAREST);
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.POLYGON_OFFSET_FILL);
    gl.polygonOffset(1, 1);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    this.picks = gl.createFramebuffer();
    this.pickBuffers = [[gl.COLOR_ATTACHMENT0, gl.RGBA8], [gl.DEPTH_ATTACHMENT, gl.DEPTH_COMPONENT24]].map(
      ([attachment, format]) => ({ attachment, format, buffer: gl.createRenderbuffer() }),
    );
  }

  #batch(mesh, prisms) {
    const gl = this.gl;
    const array = gl.createVertexArray();
    gl.bindVertexArray(array);
    let location = 0;
    for (const [data, sizes, divisor] of [[mesh.vertices, [3, 3], 0], [new Float32Array(prisms), [2, 3, 3, 3, 3], 1]]) {
      gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
      gl.bufferData(gl.ARRAY_BUFFER, data, gl.STATIC_DRAW);
      const stride = 4 * sizes.reduce((a, b) => a + b);
      let offset = 0;
      for (const size of sizes) {
        gl.enableVertexAttribArray(location);
        gl.vertexAttribPointer(location, size, gl.FLOAT, false, stride, offset);
        gl.vertexAttribDivisor(location++, divisor);
        offset += 4 * size;
      }
    }
    return { ...mesh, array, count: prisms.length / PRISM_LENGTH };
  }

  #uniform(name) {
    return (this.uniforms[name] ??= this.gl.getUniformLocation(this.program, name));
  }

  #set(values) {
    for (const [name, value] of Object.entries(values)) this.gl.uniform1f(this.#uniform(name), value);
  }

  setLooks(looks) {
    const gl = this.gl;
    this.anyFaded = looks.some((value, i) => i % 4 === 3 && value & FADED);
    const height = looks.length / 4 / LOOKS_WIDTH;
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8UI, LOOKS_WIDTH, height, 0, gl.RGBA_INTEGER, gl.UNSIGNED_BYTE, looks);
  }

  paint(camera, markers) {
    const gl = this.gl;
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    this.pickPixels = null;
    this.#render(camera, markers, gl.drawingBufferWidth / camera.width, false);
    if (!this.anyFaded) return;
    const count = this.batches.reduce((sum, batch) => sum + batch.count, 0);
    this.#set({ fadedPass: 1, shade: Math.max(0.03, Math.min(0.2, 4 / Math.sqrt(count))) }); // many faint lines add up
    gl.depthMask(false);
    for (const batch of this.batches) this.#draw(batch, gl.LINES, batch.faces, batch.edges);
    gl.depthMask(true);
  }

  #draw(batch, mode, first, count) {
    this.gl.bindVertexArray(batch.array);
    this.gl.drawArraysInstanced(mode, first, count, batch.count);
  }

  #render(camera, markers, density, picking) {
    const gl = this.gl;
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.uniformMatrix3fv(this.#uniform("turn"), false, [...camera.right, ...camera.up, ...camera.toEye]);
    gl.uniform3fv(this.#uniform("target"), camera.target);
    gl.uniform3f(this.#uniform("scale"), (2 * camera.scale) / camera.width, (2 * camera.scale) / camera.height, -1 / camera.depth);
    this.#set({ picking, fadedPass: 0, pointSize: 0, lift: 0 });
    for (const batch of this.batches) {
      const pixels = batch.size * camera.scale;
      this.#set({ shade: 0 });
      if (pixels > 3) this.#draw(batch, gl.TRIANGLES, 0, batch.faces);
      this.#set({ shade: Math.max(0.45, 1 - pixels / 40) }); // dark edges would hide the colour of a thin member
      this.#draw(batch, gl.LINES, batch.faces, batch.edges + (pixels > 3 ? batch.rims : 0));
    }
    this.#set({ shade: 1, lift: 400, pointSize: density * Math.max(5, Math.min(12, 300 * camera.scale)) });
    if (markers) this.#draw(this.markers, gl.POINTS, 0, 1);
  }

  /** The element at or near a pixel, or -1. */
  pick(camera, markers, x, y) {
    const { width, height } = camera;
    this.pickPixels ??= this.#renderPicks(camera, markers);
    for (let reach = 0; reach <= 4; reach++) {
      for (const [dx, dy] of [[1, 0], [-1, 0], [0, 1], [0, -1]]) {
        const [column, row] = [Math.floor(x) + dx * reach, height - 1 - Math.floor(y) + dy * reach];
        const [r, g, b, a] = this.pickPixels.subarray(4 * (row * width + column), 4 * (row * width + column) + 4);
        if (a && row >= 0 && column >= 0 && column < width) return r + (g << 8) + (b << 16) - 1;
      }
    }
    return -1;
  }

  #renderPicks(camera, markers) {
    const gl = this.gl;
    const pixels = new Uint8Array(4 * camera.width * camera.height);
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.picks);
    for (const { attachment, format, buffer } of this.pickBuffers) {
      gl.bindRenderbuffer(gl.RENDERBUFFER, buffer);
      gl.renderbufferStorage(gl.RENDERBUFFER, format, camera.width, camera.height);
      gl.framebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, buffer);
    }
    gl.viewport(0, 0, camera.width, camera.height);
    this.#render(camera, markers, 1, true);
    gl.readPixels(0, 0, camera.width, camera.height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    return pixels;
  }
}

class LinePainter {
  constructor(context, lines, scene, memberCount) {
    this.context = context;
    this.lines = lines.filter(({ element }) => element >= 0 && element < memberCount);
    this.points = scene.joints.map((at, i) => ({ element: memberCount + i, start: at, end: at }));
  }

  setLooks(looks) {
    this.looks = looks;
  }

  #look(element) {
    return this.looks.subarray(4 * element + 4, 4 * element + 8);
  }

  #shown(markers) {
    return markers ? this.lines.concat(this.points) : this.lines;
  }

  paint(camera, markers) {
    const context = this.context;
    const density = context.canvas.width / camera.width;
    context.setTransform(density, 0, 0, density, 0, 0);
    context.clearRect(0, 0, camera.width, camera.height);
    context.lineCap = "round";
    for (const { element, start, end } of this.#shown(markers)) {
      const [r, g, b, flags] = this.#look(element);
      const [x, y] = camera.pixel(end);
      context.strokeStyle = flags & FADED ? "#8793a020" : `rgb(${r},${g},${b})`;
      context.lineWidth = Math.max(1, Math.min(3, 200 * camera.scale)) * (start === end ? 3 : 1);
      context.setLineDash(flags & STRIPED && start !== end ? [6, 7] : []);
      context.beginPath();
      context.moveTo(...camera.pixel(start));
      context.lineTo(x + 0.01, y);
      context.stroke();
    }
  }

  pick(camera, markers, x, y) {
    let [found, nearest] = [-1, 6];
    for (const { element, start, end } of this.#shown(markers)) {
      const [[ax, ay], [bx, by]] = [camera.pixel(start), camera.pixel(end)];
      const share = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2 || 1);
      const t = Math.max(0, Math.min(1, share));
      const distance = Math.hypot(ax + t * (bx - ax) - x, ay + t * (by - ay) - y) - (start === end ? 4 : 0);
      if (distance < nearest && !(this.#look(element)[3] & FADED)) [found, nearest] = [element, distance];
    }
    return found;
  }
}
