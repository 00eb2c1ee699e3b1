/* Times libosmo-ranap on the voice RAB Assignment Request. Prints the PDU, then nanoseconds to encode and to decode. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <osmocom/core/application.h>
#include <osmocom/core/msgb.h>
#include <osmocom/ranap/ranap_common.h>
#include <osmocom/ranap/ranap_common_ran.h>
#include <osmocom/ranap/ranap_msg_factory.h>

enum { ROUNDS = 10, OPERATIONS = 150000 };

void *talloc_asn1_ctx;

static struct msgb *pdu;

static struct msgb *build(void)
{
	return ranap_new_msg_rab_assign_voice(1, 0x0a000001, 4000, true);
}

static void encode(void)
{
	msgb_free(build());
}

/* The library decodes a message down to its IEs, and a RAB's parameters only on request. */
static void decode(void)
{
	ranap_message message = { 0 };
	RANAP_RAB_SetupOrModifyItemFirst_t first = { 0 };

	if (ranap_ran_rx_co_decode(NULL, &message, msgb_data(pdu), msgb_length(pdu)) != 0)
		abort();
	RANAP_ProtocolIE_ContainerPair_t *pairs = message.msg.raB_AssignmentRequestIEs.raB_SetupOrModifyList.list.array[0];
	if (ranap_decode_rab_setupormodifyitemfirst(&first, &pairs->list.array[0]->firstValue) < 0)
		abort();
	if (first.rAB_Parameters->maxSDU_Size != 244)
		abort();
	ASN_STRUCT_FREE_CONTENTS_ONLY(asn_DEF_RANAP_RAB_SetupOrModifyItemFirst, &first);
	ranap_ran_rx_co_free(&message);
}

/* Prints the mean and the best of rounds that are about as long as JMH's, after one to warm up. */
static void measure(void (*operation)(void))
{
	double sum = 0, best = 1e18;

	for (int round = 0; round <= ROUNDS; round++) {
		struct timespec start, end;

		clock_gettime(CLOCK_MONOTONIC, &start);
		for (int i = 0; i < OPERATIONS; i++)
			operation();
		clock_gettime(CLOCK_MONOTONIC, &end);
		double each = ((end.tv_sec - start.tv_sec) * 1e9 + (end.tv_nsec - start.tv_nsec)) / OPERATIONS;
		sum += round == 0 ? 0 : each;
		best = round > 0 && each < best ? each : best;
	}
	printf("%.0f %.0f\n", sum / ROUNDS, best);
}

int main(void)
{
	static const struct log_info_cat category = { .name = "DRANAP", .loglevel = LOGL_FATAL };
	static const struct log_info logging = { .cat = &category, .num_cat = 1 };

	osmo_init_logging2(NULL, &logging);
	ranap_set_log_area(0);
	asn1_xer_print = 0;
	pdu = build();
	printf("%s\n", osmo_hexdump_nospc(msgb_data(pdu), msgb_length(pdu)));
	measure(encode);
	measure(decode);
	return 0;
}
