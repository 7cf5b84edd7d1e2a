// The 3D view. It is drawn only when something changes.

async function startViewer() {
  const byId = (id) => document.getElementById(id);
  const [viewer, status, labels, level] = ["viewer", "status", "labels", "level"].map(byId);
  const canvas = viewer.querySelector("canvas");
  // The picture is kept, so that it can be printed and saved.
  const context = canvas.getContext("webgl2", { antialias: true, preserveDrawingBuffer: true });
  status.textContent = context ? "Loading the model…" : "The 3D view needs WebGL 2. assembly.glb holds the same model.";
  if (!context) return;

  const data = JSON.parse(byId("scene").textContent);
  const renderer = new THREE.WebGLRenderer({ canvas, context });
  renderer.setClearColor("white");
  const [scene, camera, plane] = [new THREE.Scene(), new THREE.OrthographicCamera(), new THREE.Plane()];
  const lamp = new THREE.DirectionalLight("white", 2.1);
  lamp.position.set(-0.5, 0.8, 1);
  scene.add(camera.add(lamp, lamp.target), new THREE.HemisphereLight("white", "#99a", 1.6));
  const ink = new THREE.LineBasicMaterial({ color: "#1f2933", transparent: true, opacity: 0.55 });
  const capBias = { value: 0 };

  // Through a cut one sees a solid's inside, which is drawn flat and hatched so that it reads as the cut face.
  // It is moved a little towards the eye, to win against the faces of the parts that it touches.
  function capMaterial(hatchSlope) {
    const material = new THREE.MeshBasicMaterial({ side: THREE.BackSide, polygonOffset: true, polygonOffsetFactor: -1 });
    material.onBeforeCompile = (shader) => {
      Object.assign(shader.uniforms, { capBias, slope: { value: hatchSlope } });
      shader.vertexShader = `uniform float capBias;\n${shader.vertexShader}`.replace(/}\s*$/, "gl_Position.z -= capBias;}");
      shader.fragmentShader = `uniform float slope;\n${shader.fragmentShader}`.replace(
        /}\s*$/,
        "if (slope != 0.0 && mod(gl_FragCoord.x + slope * gl_FragCoord.y, 9.0) < 1.0) gl_FragColor.rgb *= 0.7;}",
      );
    };
    return material;
  }

  const shapes = new Map();
  for (const [name, part] of Object.entries(data.parts)) shapes.set(name, geometriesOf(await unpacked(part)));
  const clashing = new Set(data.clashes.flat());
  const bodies = data.instances.map((instance, index) => {
    const { faces, edges } = shapes.get(instance.part);
    const surface = { shininess: 45, specular: "#333", polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 };
    const mesh = new THREE.Mesh(faces, new THREE.MeshPhongMaterial(surface));
    const [cap, lines] = [new THREE.Mesh(faces, capMaterial(instance.item % 2 ? 1 : -1)), new THREE.LineSegments(edges, ink)];
    mesh.applyMatrix4(new THREE.Matrix4().set(...instance.matrix));
    scene.add(mesh.add(cap, lines));
    const paints = [new THREE.MeshBasicMaterial(), capMaterial(0)];
    for (const paint of paints) paint.color.setRGB(((index + 1) % 256) / 255, ((index + 1) >> 8) / 255, 0);
    const [home, move] = [mesh.position.clone(), new THREE.Vector3(...instance.move)];
    return { ...instance, mesh, cap, lines, paints, home, move };
  });
  // Around every vertex, in the world or in another frame.
  function boxOfAll(some, frame = new THREE.Matrix4()) {
    const [box, point] = [new THREE.Box3(), new THREE.Vector3()];
    for (const { mesh } of some) {
      const [points, matrix] = [mesh.geometry.attributes.position.array, frame.clone().multiply(mesh.matrixWorld)];
      for (let i = 0; i < points.length; i += 3) box.expandByPoint(point.fromArray(points, i).applyMatrix4(matrix));
    }
    return box;
  }
  const shown = () => bodies.filter((body) => body.mesh.visible);
  scene.updateMatrixWorld();
  const radius = boxOfAll(bodies).getBoundingSphere(new THREE.Sphere()).radius;
  const controls = new THREE.OrbitControls(camera, canvas);
  // The wheel scrolls the page until the view is clicked.
  Object.assign(controls, { zoomToCursor: true, enableZoom: false });
  canvas.addEventListener("pointerdown", () => (controls.enableZoom = true));
  canvas.addEventListener("mouseleave", () => (controls.enableZoom = false));

  function arrange() {
    const inRed = Boolean(byId("clashes")?.checked);
    for (const body of bodies) {
      const { mesh, cap, lines } = body;
      const isGhost = inRed && !clashing.has(body.name);
      mesh.visible = !body.isHidden && !(body.isHousing && byId("hide-housing").checked);
      mesh.position.copy(body.home).addScaledVector(body.move, byId("explode").value / 100);
      mesh.material.color.set(isGhost ? "#aab2ba" : inRed ? "#f00000" : body.colour);
      // A red housing would hide what it clashes with.
      const opacity = isGhost ? 0.1 : inRed && body.isHousing ? 0.4 : 1;
      mesh.material.needsUpdate = mesh.material.transparent !== opacity < 1;
      Object.assign(mesh.material, { opacity, transparent: opacity < 1, depthWrite: opacity === 1 });
      cap.material.color.copy(mesh.material.color).multiplyScalar(0.8).addScalar(inRed ? 0 : 0.2);
      cap.visible = Boolean(byId("plane").value) && !isGhost;
      lines.visible = body.paints[0].visible = !isGhost;
    }
    scene.updateMatrixWorld();
  }

  // The half that faces the eye is cut away.
  function cut() {
    const axis = byId("plane").value;
    renderer.clippingPlanes = axis ? [plane] : [];
    level.disabled = !axis;
    byId("level-text").textContent = axis ? `${level.valueAsNumber.toFixed(1)} mm` : "";
    if (!axis) return;
    const side = camera.position[axis] >= controls.target[axis] ? 1 : -1;
    plane.normal.set(0, 0, 0)[axis] = -side;
    plane.constant = side * level.valueAsNumber - 0.03; // clear of a joint face that lies in the plane
  }

  // Paints each body with its number, out of sight. The map holds until the view changes.
  const target = new THREE.WebGLRenderTarget();
  let map;
  function seenBodies() {
    if (map) return map;
    const { clientWidth: width, clientHeight: height } = viewer;
    const swapPaints = () => {
      for (const { mesh, cap, paints } of bodies) {
        [mesh.material, cap.material] = paints.splice(0, 2, mesh.material, cap.material);
      }
    };
    const pixels = new Uint8Array(4 * width * height);
    target.setSize(width, height);
    renderer.setRenderTarget(target);
    swapPaints();
    ink.visible = false;
    renderer.render(scene, camera);
    renderer.readRenderTargetPixels(target, 0, 0, width, height, pixels);
    ink.visible = true;
    swapPaints();
    renderer.setRenderTarget(null);
    return (map = bodyMap(pixels, width, height, bodies));
  }

  let isDue = false;
  function draw() {
    if (isDue) return;
    isDue = true;
    requestAnimationFrame(() => {
      isDue = false;
      const { clientWidth: width, clientHeight: height } = viewer;
      renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
      renderer.setSize(width, height, false);
      Object.assign(camera, { left: (-camera.top * width) / height, right: (camera.top * width) / height });
      camera.updateProjectionMatrix();
      cut();
      renderer.render(scene, camera);
      map = null;
      labels.replaceChildren();
      if (byId("names").checked) writeNames(labels, seenBodies());
    });
  }

  // Fills the view with what is shown, seen from `direction` or from where the eye is now.
  function fit(direction = camera.position.clone().sub(controls.target)) {
    const some = shown().length ? shown() : bodies;
    camera.position.copy(controls.target).addScaledVector(direction.normalize(), 8 * radius);
    Object.assign(camera, { near: 0, far: 16 * radius, zoom: 1 });
    capBias.value = (0.05 + 5e-4 * radius) / (8 * radius);
    controls.update();
    camera.updateMatrixWorld();
    const seen = boxOfAll(some, camera.matrixWorldInverse);
    const shift = camera.localToWorld(seen.getCenter(new THREE.Vector3())).sub(controls.target);
    for (const point of [camera.position, controls.target]) point.add(shift);
    const size = seen.getSize(new THREE.Vector3());
    const room = byId("names").checked ? 0.72 : 1;
    camera.top = 0.56 * Math.max(size.y, (size.x * viewer.clientHeight) / (room * viewer.clientWidth));
    camera.bottom = -camera.top;
    draw();
  }

  const pointedAt = (event) => seenBodies().at(Math.floor(event.offsetX), Math.floor(event.offsetY));
  let resting;
  canvas.addEventListener("pointermove", (event) => {
    clearTimeout(resting);
    if (event.buttons) return;
    resting = setTimeout(() => {
      const body = pointedAt(event);
      status.textContent = body ? `${body.name} · item ${body.item} · ${body.material}` : "";
    }, 60);
  });
  canvas.addEventListener("dblclick", (event) => {
    const body = pointedAt(event);
    for (const each of body ? [body] : bodies) each.isHidden = Boolean(body);
    arrange();
    draw();
  });

  const chosenView = () => new THREE.Vector3(...byId("view").value.split(",").map(Number));
  const on = (id, action) => byId(id)?.addEventListener("input", () => (arrange(), action()));
  for (const id of ["hide-housing", "names", "clashes", "level"]) on(id, draw);
  on("explode", fit);
  on("view", () => fit(chosenView()));
  on("plane", () => {
    const [axis, box] = [byId("plane").value || "y", boxOfAll(bodies)];
    Object.assign(level, { min: box.min[axis], max: box.max[axis] });
    level.value = box.min[axis] < 0 && box.max[axis] > 0 ? 0 : (box.min[axis] + box.max[axis]) / 2;
    draw();
  });
  byId("fit").addEventListener("click", () => fit());
  controls.addEventListener("change", draw);
  new ResizeObserver(draw).observe(viewer);
  status.textContent = "";
  arrange();
  fit(chosenView());
}

startViewer().catch((error) => {
  document.getElementById("status").textContent = `The 3D view could not be drawn: ${error.message}`;
  throw error;
});
