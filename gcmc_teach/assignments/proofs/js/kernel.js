// Requests to Python (widget.py), which answers them in order.

/**
 * @typedef {object} Model
 * @property {(event: string, callback: (message: any) => void) => void} on
 * @property {(event: string, callback: (message: any) => void) => void} off
 * @property {(message: object) => void} send
 */

export class Kernel {
  /** @param {Model} model */
  constructor(model) {
    this.model = model;
    this.tab = `${Math.random()}`;
    this.tickets = 0;
    /** @type {Map<number, {resolve: (value: any) => void, reject: (error: Error) => void}>} */
    this.awaited = new Map();
    model.on("msg:custom", this.receive);
  }

  /** @param {{tab: string, ticket: number, value?: any, error?: string}} reply */
  receive = (reply) => {
    if (reply.tab !== this.tab) return;
    const caller = this.awaited.get(reply.ticket);
    this.awaited.delete(reply.ticket);
    if (reply.error) caller?.reject(new Error(reply.error));
    else caller?.resolve(reply.value);
  };

  /** @param {"show" | "save"} action @param {object} values @returns {Promise<any>} */
  ask(action, values) {
    return new Promise((resolve, reject) => {
      const ticket = ++this.tickets;
      this.awaited.set(ticket, { resolve, reject });
      this.model.send({ tab: this.tab, ticket, action, arguments: values });
    });
  }

  close() {
    this.model.off("msg:custom", this.receive);
  }
}
