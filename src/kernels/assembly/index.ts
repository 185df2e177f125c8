export { dispatch, join, serve } from "./pool";
