import "./header";
import "./library.css";

export type { Library } from "./library";
export { share } from "./share";
export { startLibrary } from "./start";
