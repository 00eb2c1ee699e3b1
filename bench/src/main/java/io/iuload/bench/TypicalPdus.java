package io.iuload.bench;

import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.CnDomainIndicator;
import io.iuload.ranap.DataVolumeReportingIndication;
import io.iuload.ranap.DeliveryOfErroneousSdu;
import io.iuload.ranap.DeliveryOrder;
import io.iuload.ranap.EncryptionInformationEncoder;
import io.iuload.ranap.InitialUeMessageIesEncoder;
import io.iuload.ranap.IntegrityProtectionInformationEncoder;
import io.iuload.ranap.PdpType;
import io.iuload.ranap.PreEmptionCapability;
import io.iuload.ranap.PreEmptionVulnerability;
import io.iuload.ranap.QueuingAllowed;
import io.iuload.ranap.RabAsymmetryIndicator;
import io.iuload.ranap.RabParametersEncoder;
import io.iuload.ranap.RabSetupItemRelocReqEncoder;
import io.iuload.ranap.RabSetupOrModifyItemFirstEncoder;
import io.iuload.ranap.RabSetupOrModifyItemSecondEncoder;
import io.iuload.ranap.RabSetupOrModifyListIesEncoder;
import io.iuload.ranap.RanapPduEncoder;
import io.iuload.ranap.RelocationRequestAcknowledgeIesEncoder;
import io.iuload.ranap.RelocationRequestIesEncoder;
import io.iuload.ranap.RelocationRequirement;
import io.iuload.ranap.RelocationType;
import io.iuload.ranap.SduFormatInformationParametersEncoder;
import io.iuload.ranap.SduParametersEncoder;
import io.iuload.ranap.SduParametersEntryEncoder;
import io.iuload.ranap.SourceStatisticsDescriptor;
import io.iuload.ranap.TrafficClass;
import io.iuload.ranap.UserPlaneInformationEncoder;
import io.iuload.ranap.UserPlaneMode;
import java.util.HexFormat;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** The six PDUs of the benchmark vectors. A variant other than 0 has other identifiers. */
public final class TypicalPdus {
    /** As the vectors have them. */
    public enum Name {
        RAB_ASSIGNMENT_REQUEST_CS_AMR,
        RAB_ASSIGNMENT_REQUEST_PS_INTERACTIVE,
        RAB_ASSIGNMENT_RESPONSE,
        RELOCATION_REQUEST,
        RELOCATION_REQUEST_ACKNOWLEDGE,
        INITIAL_UE_MESSAGE
    }

    private static final int NSAP_BITS = 160;
    private static final int PLMN = 0x00F110;

    /** Only their lengths matter to the codec. */
    final UnsafeBuffer toTarget = new UnsafeBuffer(new byte[200]);

    final UnsafeBuffer toSource = new UnsafeBuffer(new byte[96]);

    private final DirectBuffer coreNsap = octets("350001c0000201" + "00".repeat(13));
    private final DirectBuffer rncNsap = octets("350001c6336401" + "00".repeat(13));
    private final DirectBuffer coreIp = octets("c0000202");
    private final DirectBuffer imsi = octets("00010121436587f9");
    private final DirectBuffer integrityKey = octets("000102030405060708090a0b0c0d0e0f");
    private final DirectBuffer cipheringKey = octets("101112131415161718191a1b1c1d1e1f");
    private final DirectBuffer cmServiceRequest = octets("052411035758a605f412345678");
    private final int[][] bitErrors = {{1, 6}, {1, 3}, {5, 3}};
    private final int[][] sduSizes = {{81, 39, 0}, {103, 0, 0}, {60, 0, 0}};
    private int voiceRate = 12_200;
    private int downlink = 7_200_000;
    private int uplink = 2_000_000;

    private static DirectBuffer octets(String hex) {
        return new UnsafeBuffer(HexFormat.of().parseHex(hex));
    }

    void encode(Name name, RanapPduEncoder pdu, int variant) {
        switch (name) {
            case RAB_ASSIGNMENT_REQUEST_CS_AMR -> voiceRequest(pdu, variant);
            case RAB_ASSIGNMENT_REQUEST_PS_INTERACTIVE -> packetRequest(pdu, variant);
            case RAB_ASSIGNMENT_RESPONSE -> response(pdu, variant);
            case RELOCATION_REQUEST -> relocationRequest(pdu, variant);
            case RELOCATION_REQUEST_ACKNOWLEDGE -> acknowledge(pdu, variant);
            case INITIAL_UE_MESSAGE -> initialUeMessage(pdu, variant);
        }
    }

    private static RabSetupOrModifyListIesEncoder request(RanapPduEncoder pdu) {
        return pdu.rabAssignmentRequest()
                .protocolIes()
                .rabSetupOrModifyList()
                .count(1)
                .add();
    }

    private static long bindingId(int port, int variant) {
        return (port + 2L * variant) << 16;
    }

    private void voiceRequest(RanapPduEncoder pdu, int variant) {
        RabSetupOrModifyListIesEncoder pair = request(pdu);
        RabSetupOrModifyItemFirstEncoder first =
                pair.rabSetupOrModifyItemFirst().rabId(1 + variant).nasSynchronisationIndicator(6);
        amr(first.rabParameters());
        supportMode(first.userPlaneInformation());
        first.transportLayerInformation()
                .transportLayerAddress(coreNsap, 0, NSAP_BITS)
                .iuTransportAssociation()
                .bindingId(bindingId(0x4002, variant));
        pair.rabSetupOrModifyItemSecond();
    }

    private void amr(RabParametersEncoder parameters) {
        parameters
                .trafficClass(TrafficClass.CONVERSATIONAL)
                .rabAsymmetryIndicator(RabAsymmetryIndicator.SYMMETRIC_BIDIRECTIONAL)
                .maxBitrate()
                .count(1)
                .add(voiceRate);
        parameters.guaranteedBitRate().count(1).add(voiceRate);
        SduParametersEncoder subflows = parameters
                .deliveryOrder(DeliveryOrder.DELIVERY_ORDER_REQUESTED)
                .maxSduSize(244)
                .sduParameters()
                .count(sduSizes.length);
        for (int i = 0; i < sduSizes.length; i++) {
            SduParametersEntryEncoder subflow = subflows.add();
            if (i == 0) {
                subflow.sduErrorRatio().mantissa(7).exponent(3);
            }
            subflow.residualBitErrorRatio().mantissa(bitErrors[i][0]).exponent(bitErrors[i][1]);
            SduFormatInformationParametersEncoder formats = subflow.deliveryOfErroneousSdu(
                            i == 0
                                    ? DeliveryOfErroneousSdu.YES
                                    : DeliveryOfErroneousSdu.NO_ERROR_DETECTION_CONSIDERATION)
                    .sduFormatInformationParameters()
                    .count(sduSizes[i].length);
            for (int size : sduSizes[i]) {
                formats.add().subflowSduSize(size);
            }
        }
        priority(parameters.transferDelay(80), 2).sourceStatisticsDescriptor(SourceStatisticsDescriptor.SPEECH);
    }

    private static RabParametersEncoder priority(RabParametersEncoder parameters, int level) {
        parameters
                .allocationOrRetentionPriority()
                .priorityLevel(level)
                .preEmptionCapability(PreEmptionCapability.SHALL_NOT_TRIGGER_PRE_EMPTION)
                .preEmptionVulnerability(PreEmptionVulnerability.PRE_EMPTABLE)
                .queuingAllowed(QueuingAllowed.QUEUEING_NOT_ALLOWED);
        return parameters;
    }

    private static void supportMode(UserPlaneInformationEncoder userPlane) {
        userPlane
                .userPlaneMode(UserPlaneMode.SUPPORT_MODE_FOR_PREDEFINED_SDU_SIZES)
                .upModeVersions(3);
    }

    private void packetRequest(RanapPduEncoder pdu, int variant) {
        RabSetupOrModifyListIesEncoder pair = request(pdu);
        RabSetupOrModifyItemFirstEncoder first =
                pair.rabSetupOrModifyItemFirst().rabId(5 + variant);
        RabParametersEncoder parameters = first.rabParameters()
                .trafficClass(TrafficClass.INTERACTIVE)
                .rabAsymmetryIndicator(RabAsymmetryIndicator.ASYMMETRIC_BIDIRECTIONAL);
        parameters.maxBitrate().count(2).add(downlink).add(uplink);
        SduParametersEntryEncoder subflow = parameters
                .deliveryOrder(DeliveryOrder.DELIVERY_ORDER_NOT_REQUESTED)
                .maxSduSize(12_000)
                .sduParameters()
                .count(1)
                .add();
        subflow.sduErrorRatio().mantissa(1).exponent(4);
        subflow.residualBitErrorRatio().mantissa(1).exponent(5);
        subflow.deliveryOfErroneousSdu(DeliveryOfErroneousSdu.NO);
        priority(parameters.trafficHandlingPriority(2), 9).relocationRequirement(RelocationRequirement.NONE);
        first.userPlaneInformation()
                .userPlaneMode(UserPlaneMode.TRANSPARENT_MODE)
                .upModeVersions(1);
        first.transportLayerInformation()
                .transportLayerAddress(coreIp, 0, Integer.SIZE)
                .iuTransportAssociation()
                .gtpTei(0x10000005L + variant);
        RabSetupOrModifyItemSecondEncoder second = pair.rabSetupOrModifyItemSecond();
        second.pdpTypeInformation().count(1).add(PdpType.IPV4);
        second.dataVolumeReportingIndication(DataVolumeReportingIndication.DO_NOT_REPORT);
    }

    private void response(RanapPduEncoder pdu, int variant) {
        pdu.rabAssignmentResponse()
                .protocolIes()
                .rabSetupOrModifiedList()
                .count(1)
                .add()
                .rabSetupOrModifiedItem()
                .rabId(1 + variant)
                .transportLayerAddress(rncNsap, 0, NSAP_BITS)
                .iuTransportAssociation()
                .bindingId(bindingId(0x4E22, variant));
    }

    private void relocationRequest(RanapPduEncoder pdu, int variant) {
        RelocationRequestIesEncoder ies = pdu.relocationRequest().protocolIes();
        ies.permanentNasUeId().imsi(imsi, 0, imsi.capacity());
        ies.cause().radioNetwork(CauseRadioNetwork.RELOCATION_DESIRABLE_FOR_RADIO_REASONS);
        ies.cnDomainIndicator(CnDomainIndicator.CS_DOMAIN)
                .sourceToTargetTransparentContainer()
                .rrcContainer(toTarget, 0, toTarget.capacity())
                .numberOfIuInstances(1)
                .relocationType(RelocationType.UE_INVOLVED)
                .chosenIntegrityProtectionAlgorithm(0)
                .integrityProtectionKey(integrityKey, 0)
                .chosenEncryptionAlgorithForSignalling(1)
                .cipheringKey(cipheringKey, 0)
                .chosenEncryptionAlgorithForCs(1)
                .targetCellId(131_373);
        RabSetupItemRelocReqEncoder rab = ies.rabSetupListRelocReq()
                .count(1)
                .add()
                .rabSetupItemRelocReq()
                .rabId(1)
                .nasSynchronisationIndicator(6);
        amr(rab.rabParameters());
        supportMode(rab.userPlaneInformation());
        rab.transportLayerAddress(coreNsap, 0, NSAP_BITS)
                .iuTransportAssociation()
                .bindingId(bindingId(0x4002, variant));
        IntegrityProtectionInformationEncoder integrity = ies.integrityProtectionInformation();
        integrity.permittedAlgorithms().count(2).add(1).add(0);
        integrity.key(integrityKey, 0);
        EncryptionInformationEncoder encryption = ies.encryptionInformation();
        encryption.permittedAlgorithms().count(3).add(2).add(1).add(0);
        encryption.key(cipheringKey, 0);
        ies.iuSigConId(0x800001 + variant);
    }

    private void acknowledge(RanapPduEncoder pdu, int variant) {
        RelocationRequestAcknowledgeIesEncoder ies =
                pdu.relocationRequestAcknowledge().protocolIes();
        ies.targetToSourceTransparentContainer().rrcContainer(toSource, 0, toSource.capacity());
        ies.rabSetupListRelocReqAck()
                .count(1)
                .add()
                .rabSetupItemRelocReqAck()
                .rabId(1)
                .transportLayerAddress(rncNsap, 0, NSAP_BITS)
                .iuTransportAssociation()
                .bindingId(bindingId(0x4E22, variant));
        ies.chosenIntegrityProtectionAlgorithm(0).chosenEncryptionAlgorithm(1);
    }

    private void initialUeMessage(RanapPduEncoder pdu, int variant) {
        InitialUeMessageIesEncoder ies = pdu.initialUeMessage().protocolIes();
        ies.cnDomainIndicator(CnDomainIndicator.CS_DOMAIN)
                .lai()
                .plmnIdentity(PLMN)
                .lac(23);
        ies.sai().plmnIdentity(PLMN).lac(23).sac(1);
        ies.nasPdu(cmServiceRequest, 0, cmServiceRequest.capacity()).iuSigConId(1 + variant);
        ies.globalRncId().plmnIdentity(PLMN).rncId(1);
    }
}
