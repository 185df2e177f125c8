export { dispatch, serve } from "./pool";
