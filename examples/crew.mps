* A day of crew pairing: cover each of 18 flights exactly once, at least cost.
* A row is a flight, named by its airports and its hour of departure.
* A column is a duty of two to five flights from base A and back. It costs
* 40, plus 10 an hour, plus 15 for each hour beyond the eighth.
* Few duties are flown, so most basic columns are 0: the model is degenerate.
NAME          CREW
ROWS
 N  COST
 E  AB06
 E  AB07
 E  AC08
 E  BA09
 E  BC09
 E  CA11
 E  CB11
 E  AB11
 E  BA13
 E  BC13
 E  AC14
 E  CA15
 E  AB15
 E  CB17
 E  BA17
 E  BA19
 E  AC18
 E  CA21
COLUMNS
    DUTY01    COST                80   AB06                 1
    DUTY01    BA09                 1
    DUTY02    COST               120   AB06                 1
    DUTY02    BA09                 1   AB11                 1
    DUTY02    BA13                 1
    DUTY03    COST               195   AB06                 1
    DUTY03    BA09                 1   AB11                 1
    DUTY03    BC13                 1   CA15                 1
    DUTY04    COST               110   AB06                 1
    DUTY04    BC09                 1   CA11                 1
    DUTY05    COST               220   AB06                 1
    DUTY05    BC09                 1   CA11                 1
    DUTY05    AB15                 1   BA17                 1
    DUTY06    COST               120   AB06                 1
    DUTY06    BC09                 1   CB11                 1
    DUTY06    BA13                 1
    DUTY07    COST               195   AB06                 1
    DUTY07    BC09                 1   CB11                 1
    DUTY07    BC13                 1   CA15                 1
    DUTY08    COST                70   AB07                 1
    DUTY08    BA09                 1
    DUTY09    COST               110   AB07                 1
    DUTY09    BA09                 1   AB11                 1
    DUTY09    BA13                 1
    DUTY10    COST               170   AB07                 1
    DUTY10    BA09                 1   AB11                 1
    DUTY10    BC13                 1   CA15                 1
    DUTY11    COST               100   AB07                 1
    DUTY11    BC09                 1   CA11                 1
    DUTY12    COST               195   AB07                 1
    DUTY12    BC09                 1   CA11                 1
    DUTY12    AB15                 1   BA17                 1
    DUTY13    COST               110   AB07                 1
    DUTY13    BC09                 1   CB11                 1
    DUTY13    BA13                 1
    DUTY14    COST               170   AB07                 1
    DUTY14    BC09                 1   CB11                 1
    DUTY14    BC13                 1   CA15                 1
    DUTY15    COST                90   AC08                 1
    DUTY15    CA11                 1
    DUTY16    COST               220   AC08                 1
    DUTY16    CA11                 1   AC14                 1
    DUTY16    CB17                 1   BA19                 1
    DUTY17    COST               170   AC08                 1
    DUTY17    CA11                 1   AB15                 1
    DUTY17    BA17                 1
    DUTY18    COST               220   AC08                 1
    DUTY18    CA11                 1   AB15                 1
    DUTY18    BA19                 1
    DUTY19    COST               100   AC08                 1
    DUTY19    CB11                 1   BA13                 1
    DUTY20    COST               170   AC08                 1
    DUTY20    CB11                 1   BA13                 1
    DUTY20    AB15                 1   BA17                 1
    DUTY21    COST               220   AC08                 1
    DUTY21    CB11                 1   BA13                 1
    DUTY21    AB15                 1   BA19                 1
    DUTY22    COST               145   AC08                 1
    DUTY22    CB11                 1   BC13                 1
    DUTY22    CA15                 1
    DUTY23    COST               220   AC08                 1
    DUTY23    CB11                 1   BC13                 1
    DUTY23    CB17                 1   BA19                 1
    DUTY24    COST                70   AB11                 1
    DUTY24    BA13                 1
    DUTY25    COST               110   AB11                 1
    DUTY25    BA13                 1   AB15                 1
    DUTY25    BA17                 1
    DUTY26    COST               145   AB11                 1
    DUTY26    BA13                 1   AB15                 1
    DUTY26    BA19                 1
    DUTY27    COST               100   AB11                 1
    DUTY27    BC13                 1   CA15                 1
    DUTY28    COST               220   AB11                 1
    DUTY28    BC13                 1   CA15                 1
    DUTY28    AC18                 1   CA21                 1
    DUTY29    COST               145   AB11                 1
    DUTY29    BC13                 1   CB17                 1
    DUTY29    BA19                 1
    DUTY30    COST               100   AC14                 1
    DUTY30    CB17                 1   BA19                 1
    DUTY31    COST                70   AB15                 1
    DUTY31    BA17                 1
    DUTY32    COST                90   AB15                 1
    DUTY32    BA19                 1
    DUTY33    COST                90   AC18                 1
    DUTY33    CA21                 1
RHS
    RHS       AB06                 1   AB07                 1
    RHS       AC08                 1   BA09                 1
    RHS       BC09                 1   CA11                 1
    RHS       CB11                 1   AB11                 1
    RHS       BA13                 1   BC13                 1
    RHS       AC14                 1   CA15                 1
    RHS       AB15                 1   CB17                 1
    RHS       BA17                 1   BA19                 1
    RHS       AC18                 1   CA21                 1
ENDATA
