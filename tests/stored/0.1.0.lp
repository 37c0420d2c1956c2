\Problem name: STORED
Maximize
 profit: + 3 x + 2 y - 1 größe + 0 z_"2" - 1 idle
Subject To
 cap: + 1 x + 3 y + 1 idle <= 4
 OAK_A: + 8 größe >= 1
 tie: + 1 z_"2" = -2.5
 spare: + 1 y >= -1
\Range: the rows above and below are one
 spare_upper: + 1 y <= 9
Bounds
 0 <= x <= 3
 -inf <= z_"2" <= +inf
End
