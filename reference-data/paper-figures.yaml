# The paper's figures. Each is drawn from those `cases` of a shipped experiment that have the given
# settings, and the rest of the experiment goes into its supplement. The report sets the `claims` of
# claims.yaml beside it. A case that names its own node solver is in no figure.
- {number: 1, experiment: fig01, cases: {}, claims: [P2]}
- number: 2
  experiment: fig02
  cases: {conditions: authors}
  claims: [L1]
  without_python: &python >-
    This run had no Python with NumPy, so these are times of C, where a node solve of this problem costs
    far less than a message. In the authors' Python it costs far more, and the parallel schemes win.
- {number: 3, experiment: fig03, cases: {conditions: authors}, claims: [L2, L3, L4, L5, L6, S1, S2], without_python: *python}
- {number: 4, experiment: fig04, cases: {conditions: authors}, claims: [H1, S3, S4, S10, L7, L8], without_python: *python}
- {number: 5, experiment: fig05, cases: {conditions: authors}, claims: [A9, A3, A4, A7]}
- {number: 6, experiment: fig06, cases: {conditions: authors}, claims: [H2, A1, A2, A5, A6, A8]}
- {number: 7, experiment: fig07, cases: {conditions: authors}, claims: [S5, S6, S11]}
- {number: 8, experiment: fig08, cases: &stated {conditions: authors, newton_tol: 1e-14}, claims: [R1, R11, R2, R12, R3, R4, R5, R10]}
- {number: 9, experiment: fig09, cases: *stated, claims: [R6, R7, R8, R13, R9, S7]}
- {number: 10, experiment: fig10, cases: *stated, claims: [H3, S8, S9, S12, S13]}
