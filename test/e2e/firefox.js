// Playwright drives only its own build of Firefox, so the installed one is driven by Puppeteer, over WebDriver BiDi.
import puppeteer from "puppeteer-core";

/** Beside those that Puppeteer sets. Whatever Firefox still asks of its own accord goes to the proxy, which refuses. */
const QUIET = {
  "app.normandy.enabled": false,
  "app.update.enabled": false,
  "browser.region.network.url": "",
  "browser.region.update.enabled": false,
  "browser.safebrowsing.downloads.remote.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "dom.push.connection.enabled": false,
  "extensions.systemAddon.update.enabled": false,
  "media.gmp-manager.updateEnabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.disablePrefetch": true,
  "network.prefetch-next": false,
  "network.trr.mode": 5,
  "toolkit.telemetry.enabled": false,
};

/** `host` is the test's own server, which also stands as the proxy for every address but loopback. */
export function launchFirefox(executablePath, host) {
  const { hostname, port } = new URL(host);
  return puppeteer.launch({
    browser: "firefox",
    executablePath,
    defaultViewport: { width: 1440, height: 900 },
    timeout: 90_000,
    // Without a display, this is how Firefox on Linux reaches Mesa's software WebGL.
    env: { ...process.env, MOZ_WEBGL_FORCE_EGL: "1", EGL_PLATFORM: "surfaceless" },
    extraPrefsFirefox: {
      ...QUIET,
      "network.proxy.type": 1,
      "network.proxy.http": hostname,
      "network.proxy.http_port": Number(port),
      "network.proxy.ssl": hostname,
      "network.proxy.ssl_port": Number(port),
      "network.proxy.failover_direct": false,
      "network.proxy.allow_bypass": false,
      "webgl.force-enabled": true,
      // While BiDi listens, and only then, `new Worker` inside a worker sometimes never returns. So no helper is started.
      "dom.maxHardwareConcurrency": 1,
    },
  });
}
