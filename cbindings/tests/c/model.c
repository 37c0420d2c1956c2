/* Building a model, changing it and reading it back. */

#include "check.h"

static void rows_give_the_same_model_as_columns(void) {
    ips_solver *solver = sample();
    int32_t starts[4], indices[4];
    double values[4];
    OK(ips_get_matrix(solver, IPS_BY_ROW, 3, 4, starts, indices, values));
    CHECK_INTS(starts, 0, 1, 2, 4);
    CHECK_INTS(indices, 0, 1, 0, 1);
    CHECK_REALS(values, 1, 2, 3, 2);
    OK(ips_load_model(solver, 2, REALS(3, 5), REALS(0, 0), REALS(1e20, 1e30), 3, REALS(-INF, -INF, -INF),
                      REALS(4, 12, 18), IPS_BY_ROW, starts, indices, values));
    CHECK(solves_to(solver, 0));
    OK(ips_set_sense(solver, IPS_MAXIMIZE));
    CHECK(is_sample(solver));
    OK(ips_destroy(solver));
}

static void pieces_give_the_same_model(void) {
    ips_solver *solver = NULL;
    OK(ips_create(&solver));
    CHECK(solves_to(solver, 0));
    OK(ips_get_values(solver, 0, NULL));
    OK(ips_set_sense(solver, IPS_MAXIMIZE));
    OK(ips_add_row(solver, -INF, 4, 0, NULL, NULL));
    OK(ips_add_column(solver, 3, 0, INF, 1, INTS(0), REALS(1)));
    OK(ips_add_columns(solver, 1, REALS(5), REALS(0), REALS(INF), INTS(0, 0), NULL, NULL));
    OK(ips_add_rows(solver, 2, REALS(-INF, -INF), REALS(12, 18), INTS(0, 1, 3), INTS(1, 1, 0), REALS(2, 2, 3)));
    CHECK(is_sample(solver));
    OK(ips_destroy(solver));
}

static void each_change_moves_the_optimum(void) {
    ips_solver *solver = sample();
    int32_t counts[3];
    double value;
    CHECK(solves_to(solver, 36));
    OK(ips_set_constant(solver, 4));
    CHECK(solves_to(solver, 40));
    OK(ips_set_cost(solver, 0, 6));
    CHECK(solves_to(solver, 46));
    OK(ips_set_column_bounds(solver, 0, 0, 1));
    CHECK(solves_to(solver, 40));
    OK(ips_set_row_bounds(solver, 1, 2, 10));
    CHECK(solves_to(solver, 35));
    OK(ips_set_coefficient(solver, 1, 1, 5));
    CHECK(solves_to(solver, 20));
    OK(ips_add_columns(solver, 2, REALS(1, 0), REALS(0, 0), REALS(INF, 1), INTS(0, 1, 1), INTS(2), REALS(1)));
    CHECK(solves_to(solver, 31));
    OK(ips_delete_rows(solver, 2, INTS(1, 0)));
    CHECK(solves_to(solver, 49));
    OK(ips_delete_columns(solver, 1, INTS(1)));
    CHECK(solves_to(solver, 25));

    OK(ips_get_row_count(solver, &counts[0]));
    OK(ips_get_column_count(solver, &counts[1]));
    OK(ips_get_nonzero_count(solver, &counts[2]));
    CHECK_INTS(counts, 1, 3, 2);
    CHECK(ips_get_coefficient(solver, 0, 0, &value) == IPS_OK && value == 3);
    CHECK(ips_get_coefficient(solver, 0, 2, &value) == IPS_OK && value == 0);
    OK(ips_destroy(solver));
}

static void names_come_back(void) {
    ips_solver *solver = sample();
    char name[8];
    int32_t size, index;
    OK(ips_set_model_name(solver, "plan"));
    OK(ips_set_column_name(solver, 1, "windows"));
    OK(ips_set_row_name(solver, 2, "shop"));
    CHECK(ips_get_model_name(solver, name, sizeof name, NULL) == IPS_OK && strcmp(name, "plan") == 0);
    CHECK(ips_get_row_name(solver, 0, name, sizeof name, &size) == IPS_OK && strcmp(name, "R1") == 0 && size == 3);
    CHECK(ips_get_column_name(solver, 1, NULL, 0, &size) == IPS_OK && size == 8);
    CHECK(ips_get_column_name(solver, 1, name, size, NULL) == IPS_OK && strcmp(name, "windows") == 0);
    CHECK(ips_find_column(solver, "windows", &index) == IPS_OK && index == 1);
    OK(ips_delete_rows(solver, 1, INTS(0)));
    CHECK(ips_find_row(solver, "shop", &index) == IPS_OK && index == 1);
    OK(ips_destroy(solver));
}

void test_model(void) {
    CHECK(strspn(ips_version(), "0123456789.") >= strlen("0.0.0"));
    rows_give_the_same_model_as_columns();
    pieces_give_the_same_model();
    each_change_moves_the_optimum();
    names_come_back();
}
