import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { App } from "./shell/App.tsx";
import { startPersistence } from "./state/persistence.ts";
import { startSolving } from "./state/scheduler.ts";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/shell.css";
import "./styles/viewport.css";
import "./styles/results.css";
import "./styles/dialogs.css";

startSolving();
startPersistence();
createRoot(document.getElementById("app")!).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
