import { parentPort } from "node:worker_threads";
import { expose } from "comlink";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import { Memo } from "../src/studies/memo.ts";
import { Helper } from "./helper.ts";

expose(new Helper(new Memo(0)), nodeEndpoint(parentPort!));
