// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Prints what the YAML specification on standard input defines:
 *
 *   constant NAME VALUE              for each name that the header must have
 *   takes COMMAND ATTRIBUTE TYPE     by number, for each attribute of each request
 */
#include <ctype.h>
#include <err.h>
#include <stdbool.h>
#include <yaml.h>

static yaml_document_t document;

static yaml_node_t *member(yaml_node_t *map, const char *key)
{
	if (!map || map->type != YAML_MAPPING_NODE)
		return NULL;
	for (yaml_node_pair_t *pair = map->data.mapping.pairs.start;
	     pair < map->data.mapping.pairs.top; pair++) {
		if (!strcmp((char *)yaml_document_get_node(&document, pair->key)->data.scalar.value,
			    key))
			return yaml_document_get_node(&document, pair->value);
	}
	return NULL;
}

static yaml_node_t *item(yaml_node_t *list, int index)
{
	if (!list || index >= list->data.sequence.items.top - list->data.sequence.items.start)
		return NULL;
	return yaml_document_get_node(&document, list->data.sequence.items.start[index]);
}

static const char *text(yaml_node_t *node)
{
	return node ? (char *)node->data.scalar.value : "";
}

static const char *name_of(yaml_node_t *node)
{
	return text(member(node, "name"));
}

/* The index in @list of the item of that name, which must be there. */
static int find(yaml_node_t *list, const char *name)
{
	for (int i = 0; item(list, i); i++) {
		if (!strcmp(name_of(item(list, i)), name))
			return i;
	}
	errx(1, "the specification uses \"%s\" but does not define it", name);
}

static void constant(const char *prefix, const char *name, long value)
{
	char whole[256];

	snprintf(whole, sizeof(whole), "%s%s", prefix, name);
	for (char *c = whole; *c; c++)
		*c = *c == '-' ? '_' : toupper(*c);
	printf("constant %s %ld\n", whole, value);
}

static void print_definition(yaml_node_t *definition)
{
	bool flags = !strcmp(text(member(definition, "type")), "flags");
	yaml_node_t *entries = member(definition, "entries");
	char prefix[64];

	if (!entries)
		constant("gprsim-", name_of(definition),
			 strtol(text(member(definition, "value")), NULL, 10));
	if (member(definition, "name-prefix"))
		snprintf(prefix, sizeof(prefix), "%s", text(member(definition, "name-prefix")));
	else
		snprintf(prefix, sizeof(prefix), "gprsim-%s-", name_of(definition));
	for (int i = 0; item(entries, i); i++)
		constant(prefix, text(item(entries, i)), flags ? 1L << i : i);
}

static void print_names(const char *prefix, yaml_node_t *list)
{
	int count;

	for (count = 0; item(list, count); count++)
		constant(prefix, name_of(item(list, count)), count + 1);
	constant(prefix, "max", count);
}

static void print_set(yaml_node_t *set)
{
	char prefix[64] = "gprsim-a-";

	if (strcmp(name_of(set), "gprsim"))
		snprintf(prefix, sizeof(prefix), "gprsim-a-%s-", name_of(set));
	print_names(prefix, member(set, "attributes"));
}

/* With @command 0, only checks that the message's attributes exist. */
static void print_message(int command, yaml_node_t *message, yaml_node_t *set)
{
	yaml_node_t *names = member(message, "attributes");

	for (int i = 0; item(names, i); i++) {
		int index = find(set, text(item(names, i)));

		if (command)
			printf("takes %d %d %s\n", command, index + 1,
			       text(member(item(set, index), "type")));
	}
}

static void print_operation(int command, yaml_node_t *operation, yaml_node_t *sets)
{
	yaml_node_t *set = member(item(sets, find(sets, text(member(operation, "attribute-set")))),
				  "attributes");
	yaml_node_t *mode = member(operation, "do") ?: member(operation, "dump");

	print_message(command, member(mode, "request"), set);
	print_message(0, member(mode, "reply"), set);
	print_message(0, member(operation, "event"), set);
}

int main(void)
{
	yaml_node_t *root, *sets, *operations;
	yaml_parser_t parser;

	yaml_parser_initialize(&parser);
	yaml_parser_set_input_file(&parser, stdin);
	if (!yaml_parser_load(&parser, &document))
		errx(1, "line %zu: %s", parser.problem_mark.line + 1, parser.problem);
	root = yaml_document_get_root_node(&document);
	sets = member(root, "attribute-sets");
	operations = member(member(root, "operations"), "list");

	constant("gprsim-", "family-version", strtol(text(member(root, "version")), NULL, 10));
	for (int i = 0; item(member(root, "definitions"), i); i++)
		print_definition(item(member(root, "definitions"), i));
	for (int i = 0; item(sets, i); i++)
		print_set(item(sets, i));
	print_names("gprsim-cmd-", operations);
	for (int i = 0; item(operations, i); i++)
		print_operation(i + 1, item(operations, i), sets);
	return 0;
}
