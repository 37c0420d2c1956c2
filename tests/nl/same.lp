Maximize
 obj: 4 v0 + 2 v1 - v2 + v3 - 4 v4 + 10
Subject To
 c0: v0 + v1 + 2 v4 <= 8
 c1: v1 + v3 >= 1
 c2: - v0 + v2 = -5
 c3: -1 <= v0 - 0.25 v3 <= 20
 c4: v1 <= inf
Bounds
 v0 <= 3
 v2 free
 -inf <= v3 <= -2
 v4 = 0.5
End
