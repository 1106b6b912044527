import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { holdVersion } from "./offline/version.ts";
import { App } from "./shell/App.tsx";
import { Jumps } from "./shell/Jumps.tsx";
import { firstPicture } from "./state/first-picture.ts";
import { startPersistence } from "./state/persistence.ts";
import { startSolving } from "./state/scheduler.ts";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/shell.css";
import "./styles/viewport.css";
import "./styles/results.css";
import "./styles/dialogs.css";
import "./styles/access.css";

void holdVersion();
startSolving();
startPersistence();
createRoot(document.getElementById("app")!).render(
  <StrictMode>
    <Jumps />
    <App />
  </StrictMode>,
);
firstPicture
  .then(async () => (await import("./offline/Notices.tsx")).startOffline())
  // Without a service worker the lab needs its host, and lacks nothing else.
  .catch(() => {});
