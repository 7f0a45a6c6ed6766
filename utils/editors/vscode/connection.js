// Talks JSON-RPC with a language server, over its standard input and output.
const { spawn } = require("node:child_process");

exports.Connection = class {
  #child;
  #unread = Buffer.alloc(0);
  #requests = 0;
  /** For each id, the function that takes its response. */
  #waiting = new Map();
  #handlers;
  isOpen = true;

  /** `handlers` has a function for each method of the server's that matters. */
  constructor([command, ...flags], handlers, onLog, onClose) {
    this.#handlers = handlers;
    this.#child = spawn(command, flags);
    this.#child.stdout.on("data", bytes => this.#read(bytes));
    this.#child.stderr.on("data", bytes => onLog(bytes.toString()));
    // A write to a server that has gone fails, and "close" follows.
    this.#child.stdin.on("error", () => {});
    let failure;
    this.#child.on("error", error => failure = error.message);
    this.#child.on("close", (status, signal) => {
      this.isOpen = false;
      for (const settle of this.#waiting.values()) settle({ result: null });
      onClose(failure ?? (signal ? `it ended with ${signal}` : `it ended with status ${status}`));
    });
  }

  notify(method, params) {
    this.#write({ method, params });
  }

  /** The result is null if the server has gone. */
  async request(method, params) {
    if (!this.isOpen) return null;
    const id = ++this.#requests;
    this.#write({ id, method, params });
    const { result, error } = await new Promise(settle => this.#waiting.set(id, settle));
    this.#waiting.delete(id);
    if (error) throw new Error(error.message);
    return result;
  }

  #write(message) {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    this.#child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  #read(bytes) {
    this.#unread = Buffer.concat([this.#unread, bytes]);
    for (let gap; (gap = this.#unread.indexOf("\r\n\r\n")) >= 0;) {
      const [, length] = /Content-Length: (\d+)/.exec(this.#unread.toString("ascii", 0, gap));
      const start = gap + 4, end = start + Number(length);
      if (this.#unread.length < end) return;
      const body = this.#unread.toString("utf8", start, end);
      this.#unread = this.#unread.subarray(end);
      this.#receive(JSON.parse(body));
    }
  }

  #receive(message) {
    const { id, method, params } = message;
    if (!method) return this.#waiting.get(id)?.(message);
    this.#handlers[method]?.(params);
    if (id !== undefined) this.#write({ id, result: null });
  }
};
