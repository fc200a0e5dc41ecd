/* Triplets, edge lists and Harwell-Boeing, and matrices of any shape. */
#include "entry.h"
#include "files.h"

#include "io/read.h"

typedef struct {
    const char *text;
    const char *warning; /* a part of it; NULL if there must be none */
} spelling;

static void check(spelling s, uint64_t flags, const double expected[3][3]) {
    house_file *file;
    ck_assert_msg(!house_read_matrix(save(s.text), flags, &file), "%s", file->message);
    ck_assert_uint_eq(file->n, 3);
    for (size_t i = 0; i < 9; i++)
        ck_assert_double_eq(entry(file->matrix, i / 3, i % 3, 0), expected[i / 3][i % 3]);
    ck_assert_msg(s.warning ? !!strstr(file->warning, s.warning) : !*file->warning, "warning: %s",
                  file->warning);
    house_file_free(file);
}

#define LOWER "1 1 2\n2 1 -1.5\n2 2 1200\n3 2 .25\n3 3 4\n"
#define BOTH LOWER "1 2 -1.5\n2 3 0.25\n"
#define BOEING(type, formats) "% any title\n4 1 1 2\n" type " 3 3 5 0\n" formats "\n"

static const spelling matrices[] = {
    {BOTH, NULL},
    {LOWER, "mirrored"},
    {"0 0 2\n0 1 -1.5\n1 1 1200\n2 1 .25\n2 2 4\n", "mirrored"},
    {COORDINATE "real general\n3 3 5\n" LOWER, "mirrored"},
    {"3 3 7\n" BOTH, NULL},
    {"3 7\n" BOTH, NULL},
    {"3 3\n" BOTH, NULL},
    {"3\n" BOTH, NULL},
    {"7\n" BOTH, NULL},
    {"3 3 5 -1\n" LOWER, "mirrored"},
    {"Stiffness\ni j k\n" BOTH "3 3 0\n", NULL},
    {"1.0e+00 1.0e+00 1\n1 1 1\n2 1 -1.5\n2 2 1200\n3 2 .25\n3 3 4\n", "mirrored"},
    {"col;value;row\n1;2;1\n2;-1,5;1\n2;1.200;2\n3;0,25;2\n3;4;3\n", "mirrored"},
    {"value,row,col\n2,1,1\n-1.5,2,1\n1200,2,2\n.25,3,2\n4,3,3\n", "mirrored"},
    {",row,col,data\n0,0,0,2\n1,1,0,-1.5\n2,1,1,1200\n3,2,1,.25\n4,2,2,4\n", "mirrored"},
    {"7,3, 7,3, 4\n7,3, 7,1, .25\n-1,2, -1,2, 2\n-1,2, 7,1, -1.5\n7,1, 7,1, 1200\n", "--table"},
    {BOEING("RSA", "(4I1) (5I1) (3F4.2)") "1356\n12233\n2.00-1.51200\n0.254.00\n", NULL},
    {BOEING("rsa", "(16I5) (16I5) (1P,4D9.2)") "1 3 5 6\n1 2 2 3 3\n"
                                               " 0.20D 01-0.15D+01 0.12D+04 0.25D+00\n4.\n",
     NULL},
    {BOEING("RUA", "(I14) (I14) (d25.15)") "F 1 3\n1\n3\n5\n6\n1\n2\n2\n3\n3\n"
                                           "2\n-1.5\n1200\n.25\n4\n9\n9\n9\n",
     "mirrored"},
};

START_TEST(lists_give_one_matrix) {
    check(matrices[_i], 0, (const double[3][3]){{2, -1.5, 0}, {-1.5, 1200, 0.25}, {0, 0.25, 4}});
}
END_TEST

static const spelling paths[] = {
    {"source,target\n0,1\n1,2\n", NULL},
    {"# FromNodeId\tToNodeId\n70\t20\n20\t10\n10\t20\n20\t70\n20\t70\n70\t70\n", NULL},
    {"-5 9007199254740992\n9007199254740992 9007199254740993\n", "--table"},
    {"0 1\n1 2\n", "--table"},
    {"0 1\n1 2\n1 0\n", "--table"},
    {"1 2 1\n2 3 1\n", "--table"},
    {"3 2\n1 2\n2 3\n", "sizes"},
    {"9 2\n1 2 1\n2 3 1\n", "9 vertices"},
    {"a b\nb c\n", NULL},
    {"a b 1,0\nb c 0,5\nb c 0,5\n", NULL},
    {"node1,node2\nnode2,node3\n", NULL},
    {"node1,node2\nx,y\ny,z\n", NULL},
    {"source target 1\ntarget sink 1\ntarget sink 0\nsink sink 9\nsink sink 9\n", NULL},
    {"a 1\nb 1\nb 1\n", NULL},
    {"a,Gate 5\nGate 5,New York\nGate 5,a\n", "--table"},
    {"New York,Rome\n\"Rome\",\"Paris, TX\"\n", NULL},
    {"gene;partner;score\na;b;1\nc;b;0,5\nc;b;0,5\n", NULL},
    {"Source,Target,Type,Id,Label,Weight\na,b,Undirected,0,,1\nb,c,Undirected,1,,1\n", NULL},
    {"Source,Target,Type\na,b,Undirected\nb,c,Undirected\n", "weight 1"},
    {"a b {}\nb c {'colour': 'red', 'weight': np.float64(1.0)}\n", NULL},
    {"from to\nup to\nto down\n", NULL},
    {"% sym\n1 2 1 1700000000\n2 3 1 1700000001\n", "skipped column 4"},
    {"1 2\n2 1\n2 NA\n2 1\n1 2\n", "took \"NA\""},
};

START_TEST(edge_lists_give_one_graph) {
    check(paths[_i], HOUSE_READ_LAPLACIAN,
          (const double[3][3]){{1, -1, 0}, {-1, 2, -1}, {0, -1, 1}});
}
END_TEST

START_TEST(a_tiny_table_is_read_as_told) {
    const char *text = "2 1 1\n1 1 3\n1 3 5\n";
    const double dense[3][3] = {{2, 1, 1}, {1, 1, 3}, {1, 3, 5}};
    check((spelling){text, NULL}, 0, dense);
    check((spelling){text, NULL}, HOUSE_READ_DENSE, dense);
    check((spelling){text, "mirrored"}, HOUSE_READ_LIST,
          (const double[3][3]){{3, 1, 5}, {1, 0, 0}, {5, 0, 0}});
    check((spelling){"1 1 5\n2 2 6\n3 3 7\n", "--table"}, 0,
          (const double[3][3]){{5, 0, 0}, {0, 6, 0}, {0, 0, 7}});
}
END_TEST

START_TEST(halving_a_triangle_draws_a_warning) {
    check((spelling){COORDINATE "real general\n3 3 1\n2 1 4\n", "halves"}, HOUSE_READ_SYMMETRIZE,
          (const double[3][3]){{0, 2, 0}, {2, 0, 0}, {0, 0, 0}});
}
END_TEST

static const struct {
    const char *text;
    uint64_t flags;
    const char *cause;
} refusals[] = {
    {"1 2 3\n4 5 6\n7 8 9\n", 0, "not symmetric"},
    {"1 2\n3 4\n", 0, "not symmetric"},
    {"1 2 3\n4 5 6\n", 0, "not square"},
    {"1 2\n3 4\n5 6\n", 0, "not square"},
    {"1 1 5\n", 0, "not square"},
    {"3 3\n2 1 1\n1 2 1\n1 1 2\n", 0, "line 1"},
    {"hello world\nlorem ipsum\n", 0, "no rows of numbers"},
    {"1.5\n", HOUSE_READ_LIST, "no list"},
    {LOWER "1 2 -1.5\n", 0, "not symmetric"},
    {"3 3 9\n" BOTH, 0, "declares 9"},
    {"3 9\n" BOTH, 0, "truncated"},
    {"2 7\n" BOTH, 0, "line 5"},
    {BOTH "3 3\n", 0, "line 8"},
    {BOTH "3 3 1 1\n", 0, "line 8"},
    {BOTH "3 -3 1\n", 0, "not an index"},
    {BOTH "3 3 NaN\n", 0, "not finite"},
    {"from,to,weight\na,b,1\nb,a,2\n", HOUSE_READ_LAPLACIAN, "(b, a) is 2"},
    {"from,to\na,b\n,a\n", HOUSE_READ_LAPLACIAN, "line 3"},
    {"1,1,1,1,1\n1,2,1,2,1\n1,1,1,2,5\n1,2,1,1,6\n1,3,1,3,1\n1,4,1,4,1\n1,5,1,5,1\n", 0,
     "(1:2, 1:1)"},
    {"4 4\n2 4\n1 3\n2 4\n1 3\n", HOUSE_READ_LAPLACIAN, "METIS"},
    {"% weights\n4 2 1\n2 7\n1 7 3 5\n2 5\n\n", 0, "METIS"},
    {"c made by hand\np edge 2 1\ne 1 2\n", 0, "DIMACS"},
    {"*Vertices 2\n*Edges\n1 2\n", 0, "Pajek"},
    {"graph\n[\nnode [ id 1 ]\n]\n", 0, "GML"},
    {BOEING("RSE", "(4I2) (5I2) (5F4.2)") "1\n", 0, "elements"},
    {BOEING("RSA", "(4I2) (5I2) (5Z4)") "1\n", 0, "format 3"},
    {BOEING("RSA", "(4I2) (5I2) (5F4.2)") "1 3 5 6\n1 2 2 3 3\n1 1 1 1\n", 0, "truncated"},
    {BOEING("RSA", "(4I2) (5I2) (5F4.2)") "1 5 3 6\n1 2 2 3 3\n1 1 1 1 1\n", 0, "pointers"},
    {BOEING("RSA", "(4I2) (5I2) (5F4.2)") "1 3 5 6\n1 2 2 4 3\n1 1 1 1 1\n", 0, "outside"},
};

START_TEST(refusals_name_the_cause) {
    house_file *file;
    ck_assert_int_ne(house_read_matrix(save(refusals[_i].text), refusals[_i].flags, &file), 0);
    ck_assert_msg(strstr(file->message, refusals[_i].cause), "%s", file->message);
    house_file_free(file);
}
END_TEST

static const char *const rectangles[] = {
    "0 5 0\n7 0 8\n",
    "0,1,2\n0.0,5.0,0.0\n7.0,0.0,8.0\n",
    ARRAY "real general\n2 3\n0\n7\n5\n0\n0\n8\n",
    COORDINATE "real general\n2 3 4\n2 3 6\n2 1 7\n1 2 5\n2 3 2\n",
    "row,col,value\n1,2,8\n0,1,5\n1,0,7\n",
    "title\n3 1 1 1\nRRA 2 3 3 0\n(4I2) (3I2) (3F4.0)\n1 2 3 4\n2 1 2\n7 5 8\n",
};

START_TEST(any_shape_can_be_read) {
    const double expected[] = {0, 7, 5, 0, 0, 8};
    house_file *file;
    house_io_read(save(rectangles[_i]), (io_request){.goal = WANT_ANY_MATRIX}, &file);
    ck_assert_msg(!file->status, "%s", file->message);
    const io_listing *a = listing_of(file);
    ck_assert(a->rows == 2 && a->columns == 3);
    for (size_t i = 0; i < 6; i++) {
        const size_t row = i % 2, column = i / 2;
        double value = a->offsets ? 0 : a->values[i];
        for (size_t p = row_start(a, row); a->offsets && p < row_start(a, row + 1); p++)
            value = index_at(a, row, p) == column ? a->values[p] : value;
        ck_assert_double_eq(value, expected[i]);
    }
    house_file_free(file);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("lists");
    TCase *tests = scratch_case(suite);
    tcase_add_loop_test(tests, lists_give_one_matrix, 0, COUNT(matrices));
    tcase_add_loop_test(tests, edge_lists_give_one_graph, 0, COUNT(paths));
    tcase_add_test(tests, a_tiny_table_is_read_as_told);
    tcase_add_test(tests, halving_a_triangle_draws_a_warning);
    tcase_add_loop_test(tests, refusals_name_the_cause, 0, COUNT(refusals));
    tcase_add_loop_test(tests, any_shape_can_be_read, 0, COUNT(rectangles));
    return suite;
}
