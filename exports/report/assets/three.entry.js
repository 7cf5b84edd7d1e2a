// What viewer.js uses of three.js. docs/report.md says how three.min.js is made from this file.
export {
  Box3, BufferAttribute, BufferGeometry, BackSide, DirectionalLight, HemisphereLight, LineBasicMaterial, LineSegments,
  Matrix4, Mesh, MeshBasicMaterial, MeshPhongMaterial, OrthographicCamera, Plane, Scene, Sphere, Vector3,
  WebGLRenderer, WebGLRenderTarget,
} from "three";
export { OrbitControls } from "three/addons/controls/OrbitControls.js";
