"""Read a graph, its weights or a tree decomposition of it from a file (lesson 14)."""

import networkx as nx

from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.files.conversion import graph_in, weights_in
from gcmc_teach.files.labels import VertexFinder
from gcmc_teach.files.listing import ReadOptions
from gcmc_teach.files.numbered import parse_td
from gcmc_teach.files.source import FilePath, load
from gcmc_teach.instance import Vertex


def read_graph(
    path: FilePath,
    *,
    directed: bool | None = None,
    format: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    header: bool | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    weight: str | int | None = None,
    repeated: str | None = None,
    sheet: str | None = None,
) -> nx.Graph:
    """Return the graph in a file.

    Parallel edges count once, and self-loops are dropped. The options are needed only when the
    file has two readings, and then the error names the one to give.

    Parameters
    ----------
    path : str or os.PathLike
        An edge list or a matrix, as text or as .xlsx, or a GraphML, GML, GEXF, node-link
        JSON, Pajek, Matrix Market, DIMACS, PACE or rudy file. It may be compressed with gzip.
    directed : bool, optional
        True reads each pair as an arc, for the precedence constraint. By default the graph is
        directed only if the file says so.
    format : str, optional
        One of "edges", "matrix", "graphml", "gml", "gexf", "json", "pajek", "mtx", "dimacs", "gr"
        and "rudy". By default it is told from the content and the suffix.
    encoding : str, optional
        The code page of a file that is not UTF-8, such as "cp1250".
    separator : str, optional
        The character between the cells of a table, such as "|". A space means any white space.
    header : bool, optional
        Whether the first row of an edge list names its columns.
    source, target : str or int, optional
        The columns that hold the ends of a pair, by name or by number from 0. Give both or neither.
    weight : str or int, optional
        The column that holds the weights, or the attribute of an edge that does. False means that
        the file has none.
    repeated : {"sum", "once", "mean", "min", "max"}, optional
        How to combine the weights of a pair that is listed more than once, either way round.
    sheet : str, optional
        The sheet to read, if a workbook has data on several.

    Returns
    -------
    networkx.Graph or networkx.DiGraph
        Its vertices are integers if every label spells one, and otherwise strings. Its edges
        have a `weight` if all the file's weights can be read.

    Raises
    ------
    InputError
        If the file is missing, wrong or ambiguous. The message names the line and the cause.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "roads.csv")
    ...     _ = path.write_text("road,here,there\\nE6,Oslo,Bergen\\nE39,Bergen,Molde\\n")
    ...     graph = read_graph(path, source="here", target="there")
    >>> list(graph.edges)
    [('Oslo', 'Bergen'), ('Bergen', 'Molde')]
    """
    options = ReadOptions(
        format, encoding, sheet, separator, header, source, target, weight, repeated=repeated
    )
    return graph_in(path, options, directed)[0]


def read_weights(
    path: FilePath,
    graph: nx.Graph,
    *,
    format: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    header: bool | None = None,
    decimal: str | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    weight: str | int | None = None,
    repeated: str | None = None,
    sheet: str | None = None,
) -> dict[tuple[Vertex, Vertex], float]:
    """Return the weights in a file, on pairs of the graph's vertices.

    A repeated pair is asked about, unless every pair is listed once each way with one weight. If
    the file has no weights at all, each pair that it lists weighs 1.

    Parameters
    ----------
    path : str or os.PathLike
        A file in any format that `read_graph` takes. It may be the graph's own file.
    graph : networkx.Graph
        The graph. A label finds the vertex that prints the same, so "1" finds vertex 1, or else
        the vertex with that `label`, `name` or `id` attribute.
    format, encoding, separator, header, source, target, weight, repeated, sheet : optional
        As in `read_graph`.
    decimal : {".", ","}, optional
        The decimal mark, which settles a number such as "1,234".

    Returns
    -------
    dict
        The weights ``{(u, v): w}``. Each pair appears once, in the graph's order. Self-loops and
        pairs of weight 0 are left out. A weight may be negative.

    Raises
    ------
    InputError
        If the file is missing, wrong or ambiguous, a label finds no vertex, or a weight is
        missing or not finite. The message names the line and the cause.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "traffic.csv")
    ...     _ = path.write_text("from;to;cars;vans\\n2;0;1,5;4\\n1;2;3;0\\n")
    ...     read_weights(path, nx.path_graph(3), weight="cars")
    {(0, 2): 1.5, (1, 2): 3}
    """
    options = ReadOptions(
        format, encoding, sheet, separator, header, source, target, weight, decimal, repeated
    )
    return weights_in(path, graph, options)[0]


def read_decomposition(
    path: FilePath, graph: nx.Graph, *, encoding: str | None = None
) -> TreeDecomposition:
    """Return the tree decomposition in a PACE .td file, once it is checked against the graph.

    Parameters
    ----------
    path : str or os.PathLike
        The file, which may be compressed with gzip. It numbers vertices from 1.
    graph : networkx.Graph
        Number k is its vertex k if it has the vertices 1 to n, its vertex k - 1 if it has 0 to
        n - 1, and otherwise its k-th vertex.
    encoding : str, optional
        The code page of a file that is not UTF-8.

    Returns
    -------
    TreeDecomposition
        Its root is the bag that a comment "c root BAG" names, or else the tree's centre.

    Raises
    ------
    InputError
        If the file is missing or wrong, or is not a tree decomposition of `graph`.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "path.td")
    ...     _ = path.write_text("s td 2 2 3\\nb 1 1 2\\nb 2 2 3\\n1 2\\n")
    ...     tree = read_decomposition(path, nx.path_graph("abc"))
    >>> tree.width, sorted(tree.bags[2])
    (1, ['b', 'c'])
    """
    vertices = VertexFinder(graph).numbering()
    return parse_td(load(path, encoding), graph, vertices)
