g3 1 1 0	# the model of same.lp
 5 5 1 1 1	# columns, rows, objectives, ranges, equalities
 0 0	# nonlinear rows and objectives
 0 0	# network rows
 0 0 0	# nonlinear columns
 0 0 0 1	# network columns, functions, arithmetic, flags
 0 0 0 0 0	# discrete columns
 10 5	# entries in the rows and in the objectives
 0 0	# lengths of names
 0 0 0 0 0	# shared expressions
S0 1 priority
1 7
S5 1 weight
0 0.5
C0
n0
C1
n0
C2
n0
C3
n0
C4
n0
O0 1
n10
d1
0 1.5
x2
0 1
2 -2.5
r
1 8
2 1
4 -5
0 -1 20
3
b
0 0 3
2 0
3
1 -2
4 0.5
k4
3
6
7
9
J0 3
0 1
1 1
4 2
J1 2
1 1
3 1
J2 2
0 -1
2 1
J3 2
0 1
3 -0.25
J4 1
1 1
G0 5
0 4
1 2
2 -1
3 1
4 -4
