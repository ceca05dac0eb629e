import "./header";
import "./library.css";

export type { Library } from "./library";
export { startLibrary } from "./start";
