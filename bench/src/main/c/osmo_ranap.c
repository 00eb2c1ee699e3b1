/*
 * libosmo-ranap on the variants of the voice RAB Assignment Request that VoiceRab has.
 *   check           prints each PDU and the sum of its fields
 *   encode, decode  print the nanoseconds that this takes, for each of several rounds
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <osmocom/core/application.h>
#include <osmocom/core/bits.h>
#include <osmocom/core/msgb.h>
#include <osmocom/ranap/ranap_common.h>
#include <osmocom/ranap/ranap_common_ran.h>
#include <osmocom/ranap/ranap_msg_factory.h>

enum { VARIANTS = 16, ROUNDS = 10, OPERATIONS = 150000 };

void *talloc_asn1_ctx;

static struct msgb *pdus[VARIANTS];
static volatile uint64_t sink;

static struct msgb *build(int variant)
{
	return ranap_new_msg_rab_assign_voice(1, 0x0a000001 + variant, 4000 + 2 * variant, true);
}

static uint64_t encode(int variant)
{
	struct msgb *pdu = build(variant);
	uint64_t length = msgb_length(pdu);

	msgb_free(pdu);
	return length;
}

static uint64_t sum_parameters(const RANAP_RAB_Parameters_t *rab)
{
	const RANAP_AllocationOrRetentionPriority_t *priority = rab->allocationOrRetentionPriority;
	uint64_t sum = rab->trafficClass + rab->rAB_AsymmetryIndicator + *rab->maxBitrate.list.array[0] +
		       *rab->guaranteedBitRate->list.array[0] + rab->deliveryOrder + rab->maxSDU_Size +
		       *rab->transferDelay + *rab->sourceStatisticsDescriptor + priority->priorityLevel +
		       priority->pre_emptionCapability + priority->pre_emptionVulnerability + priority->queuingAllowed;

	for (int i = 0; i < rab->sDU_Parameters.list.count; i++) {
		__auto_type subflow = rab->sDU_Parameters.list.array[i];

		sum += subflow->deliveryOfErroneousSDU + subflow->residualBitErrorRatio.mantissa +
		       subflow->residualBitErrorRatio.exponent;
		if (subflow->sDU_ErrorRatio)
			sum += subflow->sDU_ErrorRatio->mantissa + subflow->sDU_ErrorRatio->exponent;
		for (int j = 0; j < subflow->sDU_FormatInformationParameters->list.count; j++)
			sum += *subflow->sDU_FormatInformationParameters->list.array[j]->subflowSDU_Size;
	}
	return sum;
}

static uint64_t sum_item(const RANAP_RAB_SetupOrModifyItemFirst_t *item)
{
	const RANAP_TransportLayerInformation_t *transport = item->transportLayerInformation;
	const uint8_t *nsap = transport->transportLayerAddress.buf;

	return item->rAB_ID.buf[0] + (item->nAS_SynchronisationIndicator->buf[0] >> 4) +
	       sum_parameters(item->rAB_Parameters) + item->userPlaneInformation->userPlaneMode +
	       osmo_load16be(item->userPlaneInformation->uP_ModeVersions.buf) + osmo_load64le(nsap) +
	       osmo_load64le(nsap + 8) + osmo_load32le(nsap + 16) +
	       osmo_load32be(transport->iuTransportAssociation.choice.bindingID.buf);
}

/* The library decodes a message down to its IEs, and a RAB's parameters only on request. */
static uint64_t decode(int variant)
{
	ranap_message message = { 0 };
	RANAP_RAB_SetupOrModifyItemFirst_t first = { 0 };

	if (ranap_ran_rx_co_decode(NULL, &message, msgb_data(pdus[variant]), msgb_length(pdus[variant])) != 0)
		abort();
	RANAP_ProtocolIE_ContainerPair_t *pairs = message.msg.raB_AssignmentRequestIEs.raB_SetupOrModifyList.list.array[0];
	if (ranap_decode_rab_setupormodifyitemfirst(&first, &pairs->list.array[0]->firstValue) < 0)
		abort();
	uint64_t sum = sum_item(&first);
	ASN_STRUCT_FREE_CONTENTS_ONLY(asn_DEF_RANAP_RAB_SetupOrModifyItemFirst, &first);
	ranap_ran_rx_co_free(&message);
	return sum;
}

/* The rounds are about as long as JMH's, and the first only warms up. */
static void measure(uint64_t (*operation)(int))
{
	for (int round = 0; round <= ROUNDS; round++) {
		struct timespec start, end;

		clock_gettime(CLOCK_MONOTONIC, &start);
		for (int i = 0; i < OPERATIONS; i++)
			sink = operation(i % VARIANTS);
		clock_gettime(CLOCK_MONOTONIC, &end);
		if (round > 0)
			printf("%.0f\n", ((end.tv_sec - start.tv_sec) * 1e9 + (end.tv_nsec - start.tv_nsec)) / OPERATIONS);
	}
}

int main(int argc, char **argv)
{
	static const struct log_info_cat category = { .name = "DRANAP", .loglevel = LOGL_FATAL };
	static const struct log_info logging = { .cat = &category, .num_cat = 1 };

	osmo_init_logging2(NULL, &logging);
	ranap_set_log_area(0);
	asn1_xer_print = 0;
	for (int i = 0; i < VARIANTS; i++)
		pdus[i] = build(i);
	if (argc == 2 && strcmp(argv[1], "check") != 0) {
		measure(strcmp(argv[1], "encode") == 0 ? encode : decode);
		return 0;
	}
	for (int i = 0; i < VARIANTS; i++)
		printf("%s %lld\n", osmo_hexdump_nospc(msgb_data(pdus[i]), msgb_length(pdus[i])), (long long)decode(i));
	return 0;
}
