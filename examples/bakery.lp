\Problem name: bakery
\ How many trays of each product should a bakery make in a night?
Maximize
 profit: 30 bread + 42 rolls + 55 cake - 18 overtime
Subject To
 flour: 8 bread + 6 rolls + 3 cake <= 240
 oven: bread + 0.5 rolls + 2 cake <= 30
 labour: 0.5 bread + rolls + 1.5 cake - overtime <= 24
 variety: bread - rolls <= 10
Bounds
 bread >= 8
 cake <= 6
 overtime <= 5
End
