import { parentPort } from "node:worker_threads";
import { expose } from "comlink";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import { Helper } from "./helper.ts";

expose(new Helper(), nodeEndpoint(parentPort!));
