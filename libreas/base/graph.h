/* Which vertices are neighbours, such as the qubits of a coupling map. */
#ifndef REAS_BASE_GRAPH_H
#define REAS_BASE_GRAPH_H

#include "base/keys.h"

/* All zeros is empty. Add the links, then finish it, and only then ask for neighbours. */
typedef struct reas_graph {
    reas_keys links;
    uint32_t num_vertices;
    uint32_t *starts; /* where each vertex's neighbours start, and where the last one's end */
    uint32_t *neighbours;
} reas_graph;

/* A link that it has already, in either order, changes nothing. */
reas_status reas_graph_link(reas_graph *graph, uint32_t first, uint32_t second);
/* Every end of a link must be below `num_vertices`. Neighbours keep the order of their links. */
reas_status reas_graph_finish(reas_graph *graph, uint32_t num_vertices);
void reas_graph_release(reas_graph *graph);

/* Links are numbered in the order in which they were added. */
static inline uint32_t reas_graph_num_links(const reas_graph *graph) {
    return reas_keys_count(&graph->links);
}

/* End 0 is the lower. */
uint32_t reas_graph_end(const reas_graph *graph, uint32_t link, unsigned end);
/* The number of a link, or REAS_NO_KEY. */
uint32_t reas_graph_find(const reas_graph *graph, uint32_t first, uint32_t second);

static inline uint32_t reas_graph_degree(const reas_graph *graph, uint32_t vertex) {
    return graph->starts[vertex + 1] - graph->starts[vertex];
}

static inline uint32_t reas_graph_neighbour(const reas_graph *graph, uint32_t vertex,
                                            uint32_t index) {
    return graph->neighbours[graph->starts[vertex] + index];
}

/* Gives each vertex one of `num_colours`, at most 40, so that few neighbours share one: none, if
 * two colours can do that. The caller frees `*colours`. */
reas_status reas_graph_colour(const reas_graph *graph, unsigned num_colours, uint8_t **colours);

#endif
