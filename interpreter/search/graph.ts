/** A directed graph in typed arrays, with its strongly connected components. */

const PIECE_BITS = 10;
const PIECE_MASK = (1 << PIECE_BITS) - 1;

/** A list of 32-bit integers that grows by pieces, so that it never has much room to spare. */
export class Column {
  private readonly pieces: Int32Array[] = [];
  length = 0;

  get(index: number): number {
    return this.pieces[index >>> PIECE_BITS][index & PIECE_MASK];
  }

  set(index: number, value: number): void {
    this.pieces[index >>> PIECE_BITS][index & PIECE_MASK] = value;
  }

  push(value: number): number {
    if ((this.length & PIECE_MASK) === 0) this.pieces.push(new Int32Array(PIECE_MASK + 1));
    this.set(this.length, value);
    return this.length++;
  }
}

export const NONE = -1;

type ComponentVisitor = (nodes: readonly number[], contains: (node: number) => boolean) => void;

/** Nodes and edges are numbered as they are added. An edge has a label, and may lead to `NONE`. */
export class Graph {
  readonly firstEdge = new Column();
  readonly nextEdge = new Column();
  readonly target = new Column();
  readonly label = new Column();
  /** The edge by which each node was first reached, and where that starts. */
  private readonly parentEdge = new Column();
  private readonly parent = new Column();

  get size(): number {
    return this.firstEdge.length;
  }

  /** An edge to node `size` adds that node. */
  addEdge(from: number, to: number, label: number): number {
    const edge = this.target.push(to);
    this.label.push(label);
    this.nextEdge.push(this.firstEdge.get(from));
    this.firstEdge.set(from, edge);
    if (to === this.size) this.addNode(from, edge);
    return edge;
  }

  addNode(parent = NONE, edge = NONE): void {
    this.firstEdge.push(NONE);
    this.parent.push(parent);
    this.parentEdge.push(edge);
  }

  edgesOf(node: number): number[] {
    const edges: number[] = [];
    for (let edge = this.firstEdge.get(node); edge !== NONE; edge = this.nextEdge.get(edge)) edges.push(edge);
    return edges.reverse();
  }

  parentOf(node: number): { node: number; edge: number } {
    return { node: this.parent.get(node), edge: this.parentEdge.get(node) };
  }

  /** Makes every node's path from node 0 the shortest of those whose edges `follows` accepts, and gives the lengths. */
  shortenPaths(follows: (edge: number) => boolean): Int32Array {
    const depths = new Int32Array(this.size).fill(NONE);
    const queue = new Int32Array(this.size);
    depths[0] = 0;
    for (let next = 0, end = 1; next < end; next++) {
      const node = queue[next];
      for (const edge of this.edgesOf(node)) {
        const to = this.target.get(edge);
        if (to === NONE || depths[to] !== NONE || !follows(edge)) continue;
        depths[to] = depths[node] + 1;
        this.parent.set(to, node);
        this.parentEdge.set(to, edge);
        queue[end++] = to;
      }
    }
    return depths;
  }

  /** The edges by which a node was first reached from a root. */
  pathTo(node: number): number[] {
    const edges: number[] = [];
    for (let at = node; this.parent.get(at) !== NONE; at = this.parent.get(at)) edges.push(this.parentEdge.get(at));
    return edges.reverse();
  }

  hasCycle(): boolean {
    let found = false;
    this.cycles(
      () => true,
      () => {
        found = true;
      },
    );
    return found;
  }

  /** Visits each component that has a cycle. */
  cycles(follows: (edge: number) => boolean, visit: ComponentVisitor): void {
    this.components(follows, (nodes, contains) => {
      const [first] = nodes;
      let loops = nodes.length > 1;
      for (let edge = this.firstEdge.get(first); edge !== NONE && !loops; edge = this.nextEdge.get(edge))
        loops = this.target.get(edge) === first && follows(edge);
      if (loops) visit(nodes, contains);
    });
  }

  /** Tarjan's algorithm over the edges that `follows` accepts. Visits a component after all that it leads to. */
  components(follows: (edge: number) => boolean, visit: ComponentVisitor): void {
    const { size } = this;
    const FINISHED = 2 ** 31 - 1;
    const order = new Int32Array(size);
    const low = new Int32Array(size);
    const cursor = new Int32Array(size);
    const open: number[] = [];
    const path: number[] = [];
    let count = 0;
    const enter = (node: number): void => {
      order[node] = ++count;
      low[node] = count;
      cursor[node] = this.firstEdge.get(node);
      open.push(node);
      path.push(node);
    };
    for (let root = 0; root < size; root++) {
      if (order[root] === 0) enter(root);
      while (path.length > 0) {
        const node = path[path.length - 1];
        const edge = cursor[node];
        if (edge !== NONE) {
          cursor[node] = this.nextEdge.get(edge);
          const to = this.target.get(edge);
          if (to === NONE || !follows(edge)) continue;
          if (order[to] === 0) enter(to);
          else low[node] = Math.min(low[node], order[to]);
          continue;
        }
        path.pop();
        if (low[node] !== order[node]) {
          const above = path[path.length - 1];
          low[above] = Math.min(low[above], low[node]);
          continue;
        }
        const nodes = open.splice(open.lastIndexOf(node));
        const first = order[node];
        visit(nodes, (other) => other !== NONE && order[other] >= first && order[other] !== FINISHED);
        for (const member of nodes) order[member] = FINISHED;
      }
    }
  }
}
