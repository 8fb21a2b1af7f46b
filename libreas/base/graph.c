#include "base/graph.h"

enum { MAX_COLOURS = 40, QUEUED = 254, UNSEEN = 255 };

reas_status reas_graph_link(reas_graph *graph, uint32_t first, uint32_t second) {
    const uint32_t ends[] = {REAS_MIN(first, second), REAS_MAX(first, second)};
    uint32_t number;
    return reas_keys_add(&graph->links, ends, sizeof ends, &number);
}

uint32_t reas_graph_end(const reas_graph *graph, uint32_t link, unsigned end) {
    uint32_t ends[2];
    memcpy(ends, reas_keys_at(&graph->links, link), sizeof ends);
    return ends[end];
}

uint32_t reas_graph_find(const reas_graph *graph, uint32_t first, uint32_t second) {
    const uint32_t ends[] = {REAS_MIN(first, second), REAS_MAX(first, second)};
    return reas_keys_find(&graph->links, ends, sizeof ends);
}

reas_status reas_graph_finish(reas_graph *graph, uint32_t num_vertices) {
    const uint32_t num_links = reas_keys_count(&graph->links);
    graph->num_vertices = num_vertices;
    REAS_TRY(REAS_NEW(graph->starts, (size_t)num_vertices + 1));
    REAS_TRY(REAS_NEW(graph->neighbours, 2 * (size_t)num_links));
    uint32_t ends[2];
    for (uint32_t link = 0; link < num_links; link++) {
        memcpy(ends, reas_keys_at(&graph->links, link), sizeof ends);
        graph->starts[ends[0]]++;
        graph->starts[ends[1]]++;
    }
    /* Each vertex's end, which becomes its start as it fills from the back. */
    for (uint32_t vertex = 0; vertex < num_vertices; vertex++)
        graph->starts[vertex + 1] += graph->starts[vertex];
    for (uint32_t link = num_links; link-- > 0;) {
        memcpy(ends, reas_keys_at(&graph->links, link), sizeof ends);
        graph->neighbours[--graph->starts[ends[0]]] = ends[1];
        graph->neighbours[--graph->starts[ends[1]]] = ends[0];
    }
    return REAS_OK;
}

void reas_graph_release(reas_graph *graph) {
    reas_keys_release(&graph->links);
    free(graph->starts);
    free(graph->neighbours);
}

/* Breadth first, which is what makes two colours enough where they can be. */
static void colour_component(const reas_graph *graph, uint32_t root, unsigned num_colours,
                             uint8_t *colours, uint32_t *queue) {
    size_t queued = 0;
    queue[queued++] = root;
    for (size_t next = 0; next < queued; next++) {
        const uint32_t vertex = queue[next];
        uint32_t clashes[MAX_COLOURS] = {0};
        for (uint32_t i = 0; i < reas_graph_degree(graph, vertex); i++) {
            const uint32_t neighbour = reas_graph_neighbour(graph, vertex, i);
            if (colours[neighbour] == UNSEEN) {
                colours[neighbour] = QUEUED;
                queue[queued++] = neighbour;
            } else if (colours[neighbour] != QUEUED) {
                clashes[colours[neighbour]]++;
            }
        }
        unsigned best = 0;
        for (unsigned colour = 1; colour < num_colours; colour++)
            best = clashes[colour] < clashes[best] ? colour : best;
        colours[vertex] = (uint8_t)best;
    }
}

reas_status reas_graph_colour(const reas_graph *graph, unsigned num_colours, uint8_t **colours) {
    uint32_t *queue;
    REAS_TRY(REAS_NEW(*colours, graph->num_vertices));
    REAS_TRY(REAS_NEW(queue, graph->num_vertices));
    memset(*colours, UNSEEN, graph->num_vertices);
    for (uint32_t root = 0; root < graph->num_vertices; root++)
        if ((*colours)[root] == UNSEEN)
            colour_component(graph, root, num_colours, *colours, queue);
    free(queue);
    return REAS_OK;
}
