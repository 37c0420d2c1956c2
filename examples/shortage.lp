\Problem name: shortage
\ An infeasible model: the shops want 70 crates and the depots hold 65.
\ The ray in the solution file adds the rows up to that contradiction.
Minimize
 cost: 4 north_town + 6 north_port + 5 south_town + 3 south_port
Subject To
 north: north_town + north_port <= 40
 south: south_town + south_port <= 25
 town: north_town + south_town >= 45
 port: north_port + south_port >= 25
End
