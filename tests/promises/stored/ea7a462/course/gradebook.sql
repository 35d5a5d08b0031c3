BEGIN TRANSACTION;
CREATE TABLE alembic_version (version_num VARCHAR(32) NOT NULL);
INSERT INTO "alembic_version" VALUES('e43177bfe90b');
CREATE TABLE assignment (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	duedate DATETIME, 
	course_id VARCHAR(128) NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (name), 
	FOREIGN KEY(course_id) REFERENCES course (id)
);
INSERT INTO "assignment" VALUES('eb647f39b94a4945a777c50071230bbb','01_the_problem',NULL,'gcmc');
CREATE TABLE base_cell (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	notebook_id VARCHAR(32) NOT NULL, 
	type VARCHAR(50), 
	PRIMARY KEY (id), 
	UNIQUE (name, notebook_id, type), 
	FOREIGN KEY(notebook_id) REFERENCES notebook (id)
);
INSERT INTO "base_cell" VALUES('4a30bef7686949fab32370631d3e277a','cut-by-hand-test','0063997265244d3cb128177a14c020a0','GradeCell');
INSERT INTO "base_cell" VALUES('147ea2ea1574461a88aa2c20b9b10a50','connected-set-search-test','0063997265244d3cb128177a14c020a0','GradeCell');
INSERT INTO "base_cell" VALUES('cdd96c33ae414cc792cc9dcd2d0429f6','hard-on-a-star-answer','0063997265244d3cb128177a14c020a0','GradeCell');
INSERT INTO "base_cell" VALUES('817a88ff56a3441b87ea8545e679338b','price-of-the-constraint-test','0063997265244d3cb128177a14c020a0','GradeCell');
INSERT INTO "base_cell" VALUES('fefccd93c343463da574c1ef234c25d0','cut-by-hand-answer','0063997265244d3cb128177a14c020a0','SolutionCell');
INSERT INTO "base_cell" VALUES('192c39c2b2b24dd3a5915b1130136614','connected-set-search-answer','0063997265244d3cb128177a14c020a0','SolutionCell');
INSERT INTO "base_cell" VALUES('91d7922af4ac49c3a891fe66b84c445f','hard-on-a-star-answer','0063997265244d3cb128177a14c020a0','SolutionCell');
INSERT INTO "base_cell" VALUES('408f14bf3cb246fb9910235bc2f7751a','price-of-the-constraint-answer','0063997265244d3cb128177a14c020a0','SolutionCell');
CREATE TABLE comment (
	id VARCHAR(32) NOT NULL, 
	notebook_id VARCHAR(32), 
	cell_id VARCHAR(32), 
	auto_comment TEXT, 
	manual_comment TEXT, 
	PRIMARY KEY (id), 
	UNIQUE (cell_id, notebook_id), 
	FOREIGN KEY(notebook_id) REFERENCES submitted_notebook (id), 
	FOREIGN KEY(cell_id) REFERENCES base_cell (id)
);
INSERT INTO "comment" VALUES('f7b6d993cf8c468686461a1676342ca5','565fa08696c245049126fda45584fc6c','fefccd93c343463da574c1ef234c25d0',NULL,NULL);
INSERT INTO "comment" VALUES('227f18bf033949ec86e6e44dfde8efd5','565fa08696c245049126fda45584fc6c','192c39c2b2b24dd3a5915b1130136614',NULL,NULL);
INSERT INTO "comment" VALUES('2083acc0375345d09079eed1412b02c3','565fa08696c245049126fda45584fc6c','91d7922af4ac49c3a891fe66b84c445f',NULL,'Say why the cut is the same.');
INSERT INTO "comment" VALUES('9cb2844fff0f42f9b6c4659eada02d76','565fa08696c245049126fda45584fc6c','408f14bf3cb246fb9910235bc2f7751a',NULL,NULL);
INSERT INTO "comment" VALUES('2a3814e7975e443fb278afed853cf24c','676aa8cc7c4c4153bfcc5005c34993ad','fefccd93c343463da574c1ef234c25d0',NULL,NULL);
INSERT INTO "comment" VALUES('0435cf2b567b41dfabbcfd17fb2b7eaf','676aa8cc7c4c4153bfcc5005c34993ad','192c39c2b2b24dd3a5915b1130136614',NULL,NULL);
INSERT INTO "comment" VALUES('b8211061d6b5409891a6c9b8c776d326','676aa8cc7c4c4153bfcc5005c34993ad','91d7922af4ac49c3a891fe66b84c445f','No response.',NULL);
INSERT INTO "comment" VALUES('1e614b1eca7e4410ad84de8651b39b7c','676aa8cc7c4c4153bfcc5005c34993ad','408f14bf3cb246fb9910235bc2f7751a',NULL,NULL);
CREATE TABLE course (
	id VARCHAR(128) NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (id)
);
INSERT INTO "course" VALUES('gcmc');
INSERT INTO "course" VALUES('default_course');
CREATE TABLE grade (
	id VARCHAR(32) NOT NULL, 
	notebook_id VARCHAR(32), 
	cell_id VARCHAR(32), 
	auto_score FLOAT, 
	manual_score FLOAT, 
	extra_credit FLOAT, 
	needs_manual_grade BOOLEAN NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (cell_id, notebook_id), 
	FOREIGN KEY(notebook_id) REFERENCES submitted_notebook (id), 
	FOREIGN KEY(cell_id) REFERENCES base_cell (id)
);
INSERT INTO "grade" VALUES('f51aaac6470d4c4c92e0dca91e2cd059','565fa08696c245049126fda45584fc6c','4a30bef7686949fab32370631d3e277a',1.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('d342669d6fdf47479e0b0bee4eaf9efd','565fa08696c245049126fda45584fc6c','147ea2ea1574461a88aa2c20b9b10a50',1.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('f02429d63ec0400790005635cbbf82e4','565fa08696c245049126fda45584fc6c','cdd96c33ae414cc792cc9dcd2d0429f6',NULL,2.5,NULL,0);
INSERT INTO "grade" VALUES('ca03032aaa114c1687361632c68a1805','565fa08696c245049126fda45584fc6c','817a88ff56a3441b87ea8545e679338b',12.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('ca6ccc0fc4d3492b96f888b1403c98f6','676aa8cc7c4c4153bfcc5005c34993ad','4a30bef7686949fab32370631d3e277a',1.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('644e14d8452b4e21abd3892be44f33ab','676aa8cc7c4c4153bfcc5005c34993ad','147ea2ea1574461a88aa2c20b9b10a50',1.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('18819e978cc949a69029e800c7344311','676aa8cc7c4c4153bfcc5005c34993ad','cdd96c33ae414cc792cc9dcd2d0429f6',0.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('d9aba9de734c4650894f233d74eb8d7f','676aa8cc7c4c4153bfcc5005c34993ad','817a88ff56a3441b87ea8545e679338b',0.0,NULL,NULL,0);
CREATE TABLE grade_cells (
	id VARCHAR(32) NOT NULL, 
	max_score FLOAT NOT NULL, 
	cell_type VARCHAR(8) NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(id) REFERENCES base_cell (id)
);
INSERT INTO "grade_cells" VALUES('4a30bef7686949fab32370631d3e277a',1.0,'code');
INSERT INTO "grade_cells" VALUES('147ea2ea1574461a88aa2c20b9b10a50',1.0,'code');
INSERT INTO "grade_cells" VALUES('cdd96c33ae414cc792cc9dcd2d0429f6',4.0,'markdown');
INSERT INTO "grade_cells" VALUES('817a88ff56a3441b87ea8545e679338b',12.0,'code');
CREATE TABLE notebook (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	assignment_id VARCHAR(32), 
	kernelspec VARCHAR(1024), 
	PRIMARY KEY (id), 
	UNIQUE (name, assignment_id), 
	FOREIGN KEY(assignment_id) REFERENCES assignment (id)
);
INSERT INTO "notebook" VALUES('0063997265244d3cb128177a14c020a0','assignment_01','eb647f39b94a4945a777c50071230bbb','{"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}');
CREATE TABLE solution_cells (
	id VARCHAR(32) NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(id) REFERENCES base_cell (id)
);
INSERT INTO "solution_cells" VALUES('fefccd93c343463da574c1ef234c25d0');
INSERT INTO "solution_cells" VALUES('192c39c2b2b24dd3a5915b1130136614');
INSERT INTO "solution_cells" VALUES('91d7922af4ac49c3a891fe66b84c445f');
INSERT INTO "solution_cells" VALUES('408f14bf3cb246fb9910235bc2f7751a');
CREATE TABLE source_cell (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	cell_type VARCHAR(8) NOT NULL, 
	locked BOOLEAN NOT NULL, 
	source TEXT, 
	checksum VARCHAR(128), 
	notebook_id VARCHAR(32), 
	PRIMARY KEY (id), 
	UNIQUE (name, notebook_id), 
	FOREIGN KEY(notebook_id) REFERENCES notebook (id)
);
INSERT INTO "source_cell" VALUES('baa970ef714642faba503a02149e2f1c','introduction','markdown',1,'# Assignment 1: The problem

These exercises go with lesson 1 of *Max-Cut under Graph Constraints*,
`01_the_problem.ipynb`. Work through the lesson first, and keep it at hand: "the lesson" below
means that notebook. The instances here may differ from the lesson''s. There are 18 points.

**This copy is for `<<student.id>>`.** Its questions were drawn for you, and your answers are marked
against them, whichever notebook you hand in.

- Write each answer in the cell that holds its stub, and keep the names that the stub uses. You may
  add cells of your own. Do not delete, copy or rename what is here.
- The cell under an answer tests it, and raises an error until it passes. For your marks, code is
  also run on instances that you have not seen. A number is compared only at marking, and a person
  reads each proof. An exercise with named parts earns the points of each part that is right.
- Write the step yourself: an answer that calls a library function which does the very job earns
  nothing. A cell that reaches into the checker, or replaces part of an imported module, is not run
  at marking, and the tests here tell you so.
- At marking, a cell is stopped after a minute, and the notebook may use 2 GB of memory.
- Before you hand in, restart the kernel, run every cell in order, and save.
- Binder forgets everything after ten idle minutes. There, save and download this notebook before
  you pause, or keep it beside the lessons and press **Save my work** in one of them.','c1a269ed17d6733ab75846a008a5fde4','0063997265244d3cb128177a14c020a0');
INSERT INTO "source_cell" VALUES('0d51520d68db4912a8edc50f30691ae7','setup','code',1,'from gcmc_teach.assignments import visible_test','71151d6b555c802b89ca19e8e07ad25f','0063997265244d3cb128177a14c020a0');
INSERT INTO "source_cell" VALUES('cdf5337b084041ffa304431200df015f','cut-by-hand-prompt','markdown',1,'### Exercise 1.1: A cut by hand

*★☆☆ warm-up · predict · 1 point*

Weights are given as a dict from pairs of vertices to numbers, none negative. The *cut* of a set
$S$ is the total weight of the pairs with exactly one end in $S$.

The graph is the path 0–1–2–3–4, and the weights are `<<weights>>`. What is the cut of the
set `<<chosen>>`?','6d00502fcea9f6f273f23db59e7045af','0063997265244d3cb128177a14c020a0');
INSERT INTO "source_cell" VALUES('3a287bcc2d6847919a8fc131624ab6ce','cut-by-hand-answer','code',0,'my_cut = ...
','efacb347e944b0bcaec0c71e1b45059e','0063997265244d3cb128177a14c020a0');
INSERT INTO "source_cell" VALUES('4d6f151412e340b099fbdc449ab4d656','cut-by-hand-test','code',1,'visible_test("cut-by-hand", my_cut, seed="<<student.seed>>", partial_credit=True)
### BEGIN HIDDEN TESTS
import runpy

runpy.run_module("gcmc_teach.assignments.hidden")["hidden_test"](
    "cut-by-hand", my_cut, seed="<<student.seed>>",
    case_seeds=["<<student.seed>>", "<<student.hidden_0>>", "<<student.hidden_1>>"],
    token="<<student.receipt>>",
)
### END HIDDEN TESTS','51ce6182ea55e5c7c10816f6d63d4ea1','0063997265244d3cb128177a14c020a0');
INSERT INTO "source_cell" VALUES('1c56652f521946f7b73bc145e672d5a2','connected-set-search-prompt','markdown',1,'### Exercise 1.2: A search that strays

*★☆☆ warm-up · find the bug · 1 point*

A set of vertices is *connected* if any two of them are joined by a path that stays inside the
set. The empty set counts as connected.

`holds_together` should say whether the set `chosen` is connected in `graph`, by a search
of its own and without the connectivity functions of networkx. It accepts some sets that it
should refuse. Mend it.','944c6f38dfff9e98412498787425d34b','0063997265244d3cb128177a14c020a0');
INSERT INTO "source_cell" VALUES('aba043fd7d154a1688635a866d37b8ab','connected-set-search-answer','code',0,'def holds_together(graph, chosen):
    reached = list(chosen)[:1]
    for u in reached:  # the list grows as the search goes on
        for v in graph[u]:
            if v not in reached:
                reached.append(v)
    return all(v in reached for v in chosen)
','d6767f23b9cc12adeedd008bcfe6dc9d','0063997265244d3cb128177a14c020a0');
INSERT INTO "source_cell" VALUES('da1fc237e43c42908919db688e5733a8','connected-set-search-test','code',1,'visible_test("connected-set-search", holds_together, seed="<<student.seed>>", partial_credit=True)
### BEGIN HIDDEN TESTS
import runpy

runpy.run_module("gcmc_teach.assignments.hidden")["hidden_test"](
    "connected-set-search", holds_together, seed="<<student.seed>>",
    case_seeds=["<<student.seed>>", "<<student.hidden_0>>", "<<student.hidden_1>>"],
    token="<<student.receipt>>",
)
### END HIDDEN TESTS','2be3d25bf6e36499c846e54cd8b0317f','0063997265244d3cb128177a14c020a0');
INSERT INTO "source_cell" VALUES('ea66981ba25d480a965fa460b667b3cb','hard-on-a-star-prompt','markdown',1,'### Exercise 1.3: Hard even on a star

*★★☆ standard · prove · 4 points*

Weights are given as a dict from pairs of vertices to numbers, none negative. The *cut* of a set
$S$ is the total weight of the pairs with exactly one end in $S$.

A set of vertices is *connected* if any two of them are joined by a path that stays inside the
set. The empty set counts as connected.

A set of vertices is *dominating* if every vertex outside it has a neighbour in it.

A *star* has one centre, joined to each of the other vertices, and no other edges. Take any
weights on a set $U$ of vertices. Build a star, and weights on it, whose best *connected*
set cuts exactly as much as the best of all the subsets of $U$. Prove it, and show that the
same instance serves for *dominating set*.','dcdbc0477cca553bcbbdc0763432fc28','0063997265244d3cb128177a14c020a0');
INSERT INTO "source_cell" VALUES('cd8ec13075ea466a836a8a0aceb8e85c','hard-on-a-star-answer','markdown',0,'YOUR ANSWER HERE','a68e3406572cecea858c7d27292cc80a','0063997265244d3cb128177a14c020a0');
INSERT INTO "source_cell" VALUES('ac6151169c0549c2933d17ede853671b','price-of-the-constraint-prompt','markdown',1,'### Exercise 1.4: What the constraint costs

*★★☆ standard · construct · 12 points*

Weights are given as a dict from pairs of vertices to numbers, and none may be negative. Any
pair may have a weight, whether or not it is an edge. The *cut* of a set is the total weight of
the pairs with exactly one end in the set.

The cell below makes your graph on the vertices 0 to 8. To see it, call
`nx.draw_networkx(price_graph)`.

Give weights that are whole numbers, such as `{(0, 3): 2, (1, 5): 7}`, with these three
properties. Each counts only if those before it hold.

1. The set `<<winner>>` cuts more than every other independent set.
2. Its cut is exactly <<best>>.
3. With no constraint, the best cut is exactly <<free>>.

For a hint, run `from gcmc_teach import exercises` and `exercises.hint("price-of-the-constraint")`.','c12213cbe8c87dfc5bc7c336990d6757','0063997265244d3cb128177a14c020a0');
INSERT INTO "source_cell" VALUES('8c200f4f64a545a8a578858e97ba1697','price-of-the-constraint-preamble','code',1,'import networkx as nx','37b7ae717d44a29d7dc6a68d172ce6d3','0063997265244d3cb128177a14c020a0');
INSERT INTO "source_cell" VALUES('8407e6143b434f6ea651c599a5f90e1f','price-of-the-constraint-answer','code',0,'# Your data. The check has its own copy, so changing these lines gains nothing.
price_graph = nx.Graph(<<edges>>)

price_weights = ...
','92fc6dd7e171a69992e97e200e42082a','0063997265244d3cb128177a14c020a0');
INSERT INTO "source_cell" VALUES('a288409327dc4b3a8aba1c8e4dbd198f','price-of-the-constraint-test','code',1,'visible_test("price-of-the-constraint", price_weights, seed="<<student.seed>>", partial_credit=True)
### BEGIN HIDDEN TESTS
import runpy

runpy.run_module("gcmc_teach.assignments.hidden")["hidden_test"](
    "price-of-the-constraint", price_weights, seed="<<student.seed>>",
    case_seeds=["<<student.seed>>", "<<student.hidden_0>>", "<<student.hidden_1>>"],
    token="<<student.receipt>>",
)
### END HIDDEN TESTS','480fa342569c9dabeac9c24dc43d10a4','0063997265244d3cb128177a14c020a0');
CREATE TABLE student (
	id VARCHAR(128) NOT NULL, 
	first_name VARCHAR(128), 
	last_name VARCHAR(128), 
	email VARCHAR(128), 
	lms_user_id VARCHAR(128), 
	PRIMARY KEY (id)
);
INSERT INTO "student" VALUES('S1001','Zoë','Müller',NULL,NULL);
INSERT INTO "student" VALUES('s1002','Ben','Example',NULL,NULL);
INSERT INTO "student" VALUES('s1003','Cy','Example',NULL,NULL);
CREATE TABLE submitted_assignment (
	id VARCHAR(32) NOT NULL, 
	assignment_id VARCHAR(32), 
	student_id VARCHAR(128), 
	timestamp DATETIME, 
	extension DATETIME, 
	PRIMARY KEY (id), 
	UNIQUE (assignment_id, student_id), 
	FOREIGN KEY(assignment_id) REFERENCES assignment (id), 
	FOREIGN KEY(student_id) REFERENCES student (id)
);
INSERT INTO "submitted_assignment" VALUES('3c3dd8257706481cade8129963971898','eb647f39b94a4945a777c50071230bbb','S1001',NULL,NULL);
INSERT INTO "submitted_assignment" VALUES('9ebe73cbe51a4f7090f21d3779ffd82a','eb647f39b94a4945a777c50071230bbb','s1002',NULL,NULL);
CREATE TABLE submitted_notebook (
	id VARCHAR(32) NOT NULL, 
	assignment_id VARCHAR(32), 
	notebook_id VARCHAR(32), 
	flagged BOOLEAN, 
	late_submission_penalty FLOAT, 
	PRIMARY KEY (id), 
	UNIQUE (notebook_id, assignment_id), 
	FOREIGN KEY(assignment_id) REFERENCES submitted_assignment (id), 
	FOREIGN KEY(notebook_id) REFERENCES notebook (id)
);
INSERT INTO "submitted_notebook" VALUES('565fa08696c245049126fda45584fc6c','3c3dd8257706481cade8129963971898','0063997265244d3cb128177a14c020a0',0,NULL);
INSERT INTO "submitted_notebook" VALUES('676aa8cc7c4c4153bfcc5005c34993ad','9ebe73cbe51a4f7090f21d3779ffd82a','0063997265244d3cb128177a14c020a0',0,NULL);
CREATE TABLE task_cells (
	id VARCHAR(32) NOT NULL, 
	max_score FLOAT NOT NULL, 
	cell_type VARCHAR(8) NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(id) REFERENCES base_cell (id)
);
COMMIT;
