/* The driver's own state, and what its files offer each other.
 *
 * This is the top layer, and the only one that changes course: method, transform, shift, filter and
 * strictness. The layers below see only the parts that they are handed. */
#ifndef HOUSE_EIGEN_SOLVER_H
#define HOUSE_EIGEN_SOLVER_H

#include "eigen/check/check.h"
#include "eigen/method/method.h"

/* How the pairs are being sought. */
typedef struct {
    house_method method;
    size_t width;
    double strictness;
    bool exhaustive;
    bool on_trial;      /* its allowance is far short of the dense method's work */
    bool persistent;    /* nothing can be done about a stall */
    size_t most_degree; /* of Davidson's polynomials */

    double low, high;    /* estimated bounds on the spectrum */
    double first_key;    /* the best that any Ritz value has had */
    double gap;          /* from there to the cut-off, by the survey */
    double leak;         /* see filter_terms */
    bool hides_outliers; /* the bounds leave out values that are deflated */
    size_t widenings;    /* of the filter, after searches that found nothing */

    /* Where the shift first went, and the count of values that goes with the goal's fixed end. */
    census home, origin;
    double home_bound;
    size_t shift_moves;

    size_t refinements;
    double last_excess;
} course;

/* What has been tried for this goal, and need not be again. */
typedef struct {
    bool dense, plain, inverse, preconditioner, polynomial, outliers, slicing;
    size_t recounts;
} attempts;

/* What is known about the pairs in hand. */
typedef struct {
    double frontier, spread; /* of the last search */
    double proved_limit;     /* every smaller key is locked, for certain */
    double softness;         /* as the last preconditioned check found it */
    bool missing;            /* the check has found that something is */
    bool doubtful;           /* it has found the values less certain than they seemed */
    bool complete;
    bool proved; /* that, or the miss, is certain */

    /* A check that fails is a false alarm if the search after it finds nothing within its limit. */
    size_t checks, false_alarms;
    double last_limit;
    size_t serials_then;
    bool cautious;
} evidence;

/* What the user's starting vectors tell of the spectrum. */
typedef struct {
    bool close;      /* to k eigenvectors; the rest holds only then */
    bool one_by_one; /* a polynomial for each is cheaper than a search */
    landmarks at;
} foresight;

typedef struct {
    const problem *problem;
    locked locked;
    inverse inverse;
    transform transform;
    preconditioner preconditioner;
    starts starts;
    foresight guessed; /* serves one survey */

    size_t k; /* reserved pairs included */
    quota quota;
    bool inverse_is_shifted; /* the user's one, if any, is that of A - shift B */
    bool has_range;
    arc range;     /* of an interval, as asked */
    quota counted; /* a little wider, with the count that inertia gave */

    course course;
    attempts tried;
    evidence evidence;
    bool earlier_unchecked, earlier_unproved; /* the pairs of a goal before this one */
    size_t all_checks;                        /* of every goal, which share the miss probability */
    double cheaper_way; /* the modelled cycles of a factorization, or infinity */
} solver;

static inline bool is_auto(const solver *s) {
    return s->problem->options->method == HOUSE_METHOD_AUTO;
}

/* Whether the solve goes on; the present course may not. */
static inline bool is_alive(const solver *s) {
    return !s->problem->run->status && !s->problem->effort->stop;
}

static inline size_t wanted_count(const solver *s) {
    return smaller(s->k, found_count(&s->locked));
}

static inline bool is_preconditioned(const solver *s) {
    return s->course.method == HOUSE_METHOD_DAVIDSON && s->preconditioner.kind != NO_PRECONDITIONER;
}

/* driver.c: finds, verifies and checks the k best pairs of a goal. An interval or a side of a shift
 * may change k. */
void pursue_goal(solver *s, goal g, size_t k) PER_TYPE(pursue_goal);

/* plan.c */
void choose_course(solver *s) PER_TYPE(choose_course);
/* These return whether there is another course, and set it: after one that has run out of its
 * allowance or been misled, and after one that cannot make the values accurate enough. */
bool change_course(solver *s) PER_TYPE(change_course);
bool seek_accuracy(solver *s) PER_TYPE(seek_accuracy);
/* Returns whether an interval's count was in doubt, and the course has begun again with a wider
 * one. */
bool recount_interval(solver *s) PER_TYPE(recount_interval);

/* course.c. Those that return a truth value tell whether the course could be set. */
/* Orders up to which n x n arrays may stand in for a slow iteration. */
enum { DENSE_FALLBACK = 4096, EXHAUSTIVE_FALLBACK = 2500 };
bool may_go_dense(const solver *s) PER_TYPE(may_go_dense);
bool may_factor(const solver *s) PER_TYPE(may_factor);
double dense_patience(const problem *p) PER_TYPE(dense_patience);
house_method krylov_method(const solver *s) PER_TYPE(krylov_method);
void begin_course(solver *s, house_method method) PER_TYPE(begin_course);
void go_dense(solver *s) PER_TYPE(go_dense);
void go_plain(solver *s) PER_TYPE(go_plain);
bool go_inverse(solver *s) PER_TYPE(go_inverse);
bool go_on_from_guesses(solver *s) PER_TYPE(go_on_from_guesses);
/* `patience` is the most work that `auto` will give it. */
bool go_preconditioned(solver *s, double patience) PER_TYPE(go_preconditioned);

/* costs.c */
task task_of(const solver *s) PER_TYPE(task_of);
size_t usual_width(const solver *s) PER_TYPE(usual_width);
bool takes_one_vector(const solver *s) PER_TYPE(takes_one_vector);
/* Whether inertia is the better check. */
bool counting_pays(const solver *s) PER_TYPE(counting_pays);
filter_terms filter_terms_of(const solver *s) PER_TYPE(filter_terms_of);
/* How many values a filter should leave undamped. */
double count_passed(double wanted) PER_TYPE(count_passed);
/* In cycles, for the whole of a course. */
double filtering_work(const solver *s, landmarks at) PER_TYPE(filtering_work);
/* What a polynomial preconditioner would leave of the filter's work; 1 if it is not to be used. */
double polynomial_share(const solver *s) PER_TYPE(polynomial_share);
/* The cycles of Davidson's own work, per row of each vector that it preconditions. */
double davidson_overhead(const solver *s) PER_TYPE(davidson_overhead);
double inverting_work(const solver *s, ldl_forecast f) PER_TYPE(inverting_work);

/* search.c */
/* Runs the method, and adjusts the transform to how it ended, until the pairs are in. Returns false
 * if this course cannot get them. */
bool gather_pairs(solver *s) PER_TYPE(gather_pairs);
/* Sets up products or B^-1 A, with a filter if that pays, and returns the cycles that the search is
 * expected to take. It stops early once they are past `most_work`. */
double prepare_filter(solver *s, double most_work) PER_TYPE(prepare_filter);
/* Without a shift: takes the scale from what is not locked, and polishes pairs far above. */
void rescale_to_rest(solver *s) PER_TYPE(rescale_to_rest);
/* Locks the few values that lie far from all others, and returns whether there were any. */
bool deflate_outliers(solver *s) PER_TYPE(deflate_outliers);

/* survey.c */
typedef struct {
    int side;     /* of the end goal that finds them; 0 if there are none */
    double count; /* a rough one */
} outlying;
typedef struct {
    filter filter;
    double work; /* the cycles that a search under it is expected to take */
    double gap;  /* from the best value to the cut-off */
    outlying outliers;
} prospect;
/* Both set the course's bounds on the spectrum. */
outlying bound_spectrum(solver *s) PER_TYPE(bound_spectrum);
prospect survey_spectrum(solver *s, double most_work) PER_TYPE(survey_spectrum);
void measure_leak(solver *s) PER_TYPE(measure_leak);

/* shift.c. Each returns what became of the factorization. */
house_status invert_at_goal(solver *s) PER_TYPE(invert_at_goal);
/* `key` is at least the best one that is not locked, and `gap` a guess at by how much. */
house_status invert_beyond_end(solver *s, double key, double gap) PER_TYPE(invert_beyond_end);
/* Factors at a point, or just to one side of it if it is an eigenvalue. */
inertia settle_shift(solver *s, double point, int direction, double epsilon) PER_TYPE(settle_shift);
/* Sets the transform's unit and sensitivity from its dominant value, and returns how far
 * away that is. */
double calibrate(solver *s) PER_TYPE(calibrate);
/* These move the shift if that is safe and will help, and return whether they did. */
bool approach_values(solver *s, double first, double last) PER_TYPE(approach_values);
/* For when a locked value is within `share` of the distance to the next one. A step of ASIDE times
 * that distance leaves the order of the rest nearly as it is. */
bool leave_locked_pairs(solver *s, double distance, double share) PER_TYPE(leave_locked_pairs);
#define ASIDE (1.0 / 200)
/* Within this share, the rounding of the locked pair drowns the rest in every solve. */
#define ON_TOP (100 * EPSILON)
void return_home(solver *s) PER_TYPE(return_home);
/* No finite eigenvalue lies beyond this. */
double horizon(const problem *p) PER_TYPE(horizon);

/* interval.c: counts the range's values, and sets k and the goal */
house_status invert_in_interval(solver *s) PER_TYPE(invert_in_interval);
bool needs_recount(const solver *s) PER_TYPE(needs_recount);
goal goal_of_range(arc asked, arc counted) PER_TYPE(goal_of_range);

/* slices.c: for many pairs under a factorization; otherwise does nothing */
void sweep_slices(solver *s) PER_TYPE(sweep_slices);

/* mend.c */
/* One step of S on the pairs that it found and that dominate it, best first. */
void polish_pairs(solver *s) PER_TYPE(polish_pairs);
void polish_pairs_on_shift(solver *s) PER_TYPE(polish_pairs_on_shift);
/* Returns whether any vectors changed. */
bool part_by_sensitivity(solver *s) PER_TYPE(part_by_sensitivity);
void rayleigh_ritz(solver *s) PER_TYPE(rayleigh_ritz);

/* verify.c */
typedef enum { SOUND, LOOSE /* in residuals only */, COARSE /* in values */ } quality;
/* Measures the k best pairs, and mends what it can. */
quality verify_pairs(solver *s) PER_TYPE(verify_pairs);
/* Turns those that fall short into starting vectors. Returns how many of the best did not. */
size_t reopen_pairs(solver *s, double *first, double *last) PER_TYPE(reopen_pairs);
/* Tightens the course to find them again, unless that has stopped helping. */
bool refine_course(solver *s, quality found) PER_TYPE(refine_course);
/* The best limit that a check may be expected to reach, and how much of one rounding blurs. */
certificate expected_proof(const solver *s) PER_TYPE(expected_proof);
double least_blur_of(const solver *s) PER_TYPE(least_blur_of);
double blur_of(const solver *s) PER_TYPE(blur_of);
void set_errors(solver *s, certificate proof) PER_TYPE(set_errors);

/* limits.c */
typedef struct {
    double proved; /* the key up to which a proof in hand has to reach */
    double tested; /* the same for a check, with room for its blur */
    double blur;
} demand;
demand demand_of(const solver *s) PER_TYPE(demand_of);
/* Moves a limit by a distance in the values, at the end of its arc that is near the last pair. */
double shifted_limit(goal g, const pair *last, double limit, double distance)
    PER_TYPE(shifted_limit);
double limit_past_ties(const solver *s, double limit, double blur) PER_TYPE(limit_past_ties);
/* Whether the limit that the dense method has proved falls short. */
bool may_hide_sharper(const solver *s, const pair *last, double limit) PER_TYPE(may_hide_sharper);

/* complete.c: sets the evidence and the errors. Returns false if this course cannot decide. */
bool check_completeness(solver *s) PER_TYPE(check_completeness);

/* guesses.c */
void copy_starts(solver *s) PER_TYPE(copy_starts);
/* Locks the starting vectors that are good enough already, and orders the rest. */
foresight adopt_starts(solver *s) PER_TYPE(adopt_starts);

/* result.c. The reserved pairs go in the first order, and the rest in the second. */
void write_result(solver *s, goal first, goal second, house_result *result) PER_TYPE(write_result);

#endif
