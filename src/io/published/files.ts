/** Where each published file is kept by others, and how to know it. The files themselves are not in this package. */

type Origin =
  { readonly repository: string; readonly commit: string } | { readonly debian: string; readonly version: string };

export interface PublishedFile {
  /** From the data folder. */
  readonly name: string;
  readonly origin: Origin;
  /** Within its origin. */
  readonly path: string;
  readonly bytes: number;
  readonly sha256: string;
}

const onGitHub = (repository: string, commit: string): Origin => ({ repository, commit });

const ANUGA = onGitHub("anuga-community/anuga_core", "101cb6d24daf70cba108662ca3e7214a8a149df3");
const FERRET = { debian: "ferret-datasets", version: "7.6.0-5" };
const GEBCO_IMPORT = onGitHub("A-New-BellHope/gebco_import", "172b647ddcefca19874b4fc1205c712e0036c41c");
const GEOCLAW = onGitHub("clawpack/geoclaw", "1af3d3e065fa27e7fb08a5639fabc08900ee030a");
const GEOCLAW_GRIDS = onGitHub("clawpack/geoclaw", "31cf70b8984e582e75c8a8cf2f6071fa9e2b3295");
const GMT = onGitHub("GenericMappingTools/gmtserver-admin", "48f85cd4c196283abe769ef0c96df0800836aa16");
const NTHMP = onGitHub("rjleveque/nthmp-benchmark-problems", "6c11fc3f45fb2bbb3f6719ec1be0b2bd6fde97eb");
const PTHA = onGitHub("GeoscienceAustralia/ptha", "81de1030e82b8cd1f52899280e6093451e54ad8b");

type Listed = readonly [name: string, bytes: number, sha256: string];

function folder(ours: string, origin: Origin, theirs: string, files: readonly Listed[]): PublishedFile[] {
  return files.map(([name, bytes, sha256]) => ({
    name: `${ours}/${name}`,
    origin,
    path: `${theirs}/${name}`,
    bytes,
    sha256,
  }));
}

export const publishedFiles: readonly PublishedFile[] = [
  folder("chile2010", GEOCLAW, "examples/tsunami/chile2010", [
    ["32412_notide.txt", 67054, "8696dd25b9c24d8e2555f0a0393b7d98992464bd2e075d86901321711c05c072"],
  ]),
  folder("chile2010", GEOCLAW_GRIDS, "scratch", [
    ["dtopo_usgs100227.tt3", 147172, "2a3a68ae44d8b53384f84a0fb6af98952e7a7300af37f02e0e4ecd9355dd9991"],
    ["etopo10min120W60W60S0S.asc", 985529, "cb5fedf258d3fc864171aade3ec84dbd866ede047c594532ad6f859c93f0f96f"],
  ]),
  folder("composite_beach", GEOCLAW, "examples/1d_classic/bouss_wavetank_usace/experimental_data", [
    ["fdbk3abc.txt", 9438, "c4fe8057af373756e07a8bef6dbf92072198f3b878d39ff2b54c8bd6011778cc"],
    ["run3abc.txt", 419, "db32d5a16f6460572fb3e5f53fc828d789d739e5a33f371371d361812a73bcfe"],
    ["tsunami3_readme.txt", 2318, "0891aa3bde55549a70acd20835ce82e1a0c9b382a5931d06327276534b4cf151"],
  ]),
  folder("composite_beach", NTHMP, "BP02-DmitryN-Solitary_wave_on_composite_beach_analytic", [
    ["ts3a.txt", 60628, "14b12970326f2bb243bc62398eb044b5649d34363bcb8211aa6f9a54530713ef"],
    ["ts3a_analytical.txt", 21752, "860500a56fd93a01a0a3385a14f1c78aaa60d79cebbee8ac924766fd6a218107"],
    ["ts3b.txt", 60842, "a3fa05d8874be5ce424983577260596303b4115e68a7230f8276f3a675113cb2"],
    ["ts3b_analytical.txt", 34181, "2bb5a6b5329db4d5189e49de1c1a454ef8e01a06061f7cc12bf0ed7e76fc4b74"],
    ["ts3c.txt", 59478, "7284d9341a24364cdd983866b9710c9fec98f3d4d18a37c78dc6ef4f9f87d7e8"],
    ["ts3c_analytical.txt", 34241, "081dd882c22c8c58a1f93b6cb73349a75b39f5ee078fbd4e12680b11f9094f5b"],
  ]),
  folder("conical_island/alternate_runup", PTHA, "propagation/SWALS/examples/nthmp/BP06/alternate_runup_data", [
    ["caseA.csv", 558, "c1424305943ba9be10ee44daca024a2a9dae3a625a492f1cca28f7375c6bc4de"],
    ["caseB.csv", 554, "f00627d3004a7cb378d4f587729f008ce902aef3e85a7b779dad0f271da1add8"],
    ["caseC.csv", 551, "6f57a2033c5d0b0726ba178a671679e55f1daf12006500687c46acf0457f6c21"],
  ]),
  folder("conical_island", NTHMP, "BP06-FrankG-Solitary_wave_on_a_conical_island", [
    ["fdbk2abc.txt", 11312, "127919618d528f320eb30acc3096861974718da83bdffbbea637f4332a081adc"],
    ["run2a.txt", 1171, "1e19a0388776343454ad73d796bd7e0e7a0d874f00c3302d2a1a08b758b5d548"],
    ["run2b.txt", 1171, "9bc688755046d53a2de49e52dbbc95662aa4c47d083ddda4bc64336ab28a7706"],
    ["run2c.txt", 1168, "6339f271b92153eba9f544ecf63cdd294c9e0e7173161cd17c87d2935a81bb70"],
    ["ts2a.txt", 204425, "51e0902fd41942cf4790c8d9104e1e2b3d51dbc77decbd9f58f999802007621e"],
    ["ts2b.txt", 207898, "223992a18cfb2a67521dd4d5017ec249b96b49ddb17d1542fc01b2ee8b1cf726"],
    ["ts2cnew1.txt", 207502, "fd237e517ccc09da5a31cfb767b7fac0b5614c79c63ebb8704af56e6cab3aecd"],
  ]),
  folder("dem_formats", GMT, "cache", [
    ["earth_relief_20m_holes.grd", 5336, "b73d94adf93e15a36264d0903f7da09d45359333754c2f1b21e5fbbd4d8c7758"],
    ["india_topo.nc", 177075, "d15c8790ec448da3020e55c77c2df48c30e2a09827323df1d8528bc2530bf68a"],
    ["tut_bathy.nc", 10628, "9f7bd6caac6b27c752f9ff64daf72519941a035ea65405866d38bcbf2210a67e"],
  ]),
  folder("dem_formats", GEBCO_IMPORT, "gebco", [
    [
      "gebco_2022_n33.7802_s32.3273_w-119.5189_e-116.992.asc",
      1053661,
      "7351ecf2ce2774b1f602dd4a125b2c2130e66d9c7e29aebcdc7fd1f4a67bf22a",
    ],
  ]),
  folder("global_relief", FERRET, "usr/share/ferret-vis/data", [
    ["etopo20.cdf", 2348512, "ba27cb2fa5f2f2b2c76e5a576f0a291fd11ebb3da99ed9b466150c0a064a1db4"],
  ]),
  folder("monai", ANUGA, "validation_tests/experimental_data/okushiri", [
    ["Benchmark_2_Bathymetry.asc", 1525154, "44181a7c2792d35b8aec6f5dd8d95d35fefeb8bffc2c3571f576d91df4d84000"],
    ["output_ch5-7-9.lic", 661, "23085b7aecece231793b0ad195c6e606c613f4a315128cc0d288d35b15ea9861"],
    ["output_ch5-7-9.txt", 104381, "5c7730fcb354a1fac4e0a2041ab4a3d7608d34ea04686e27e712e942dbd5c476"],
  ]),
  folder("monai", NTHMP, "BP07-DmitryN-Monai_valley_beach", [
    ["Benchmark_2_Bathymetry.txt", 3931609, "842067732ae2085a1b25761a0a2ecb79a4ca8a5b0785f5b16b950c047c6526c9"],
    ["Benchmark_2_input.txt", 11083, "ef64a092f7f563ccc66ad86b2faa7d9f7f8aefd6f066af9ebc13b4f469a08499"],
    ["OBS_RUNUP.txt", 995, "d2687de80d458832725e607413a81aa8bc6103b6d07db9d06dc46390c248e452"],
  ]),
  folder("monai", PTHA, "propagation/SWALS/examples/nthmp/test_repository/BP07-DmitryN-Monai_valley_beach", [
    ["Monai_bathymetry.tif", 742010, "d6d558954eed05ce09611fef4cab1552c336dbb410e0853a48e125231c097f40"],
  ]),
  folder("plane_beach_cwy", PTHA, "propagation/SWALS/examples/landslide_tsunami/DATA", [
    ["Shoreline.csv", 16499, "36c230bbadc497e7ae8b1dc5b7646fc0ddc8a13db59ad46facc4cf7ced06e391"],
    ["initial_condition.txt", 18316, "65c8524be3b496276817e672e7e58e1d7d92da3fe87d062c261012c22e06264d"],
    ["t160.csv", 2944, "c1c8ce19bb48dc78b714ac2a6ab51ba6f1eee15bf49ad829462177e7d2676734"],
    ["t175.csv", 2783, "4fbd1ae33f4b26b85b5c229c907b2d79fea64c01009d0068fb0dae8c39cc6cda"],
    ["t220.csv", 2132, "bb54025babd8ae519cf21c4021940ea5f04e59265931bd4565b3bce9a7622723"],
  ]),
  folder("simple_beach", NTHMP, "BP04-JosephZ-Single_wave_on_simple_beach", [
    ["Lab_runup.txt", 1499, "3d33d6b7a3ce5398e4217fc0170c64bdb13a77738a0a6d39f85bc0c98a18f692"],
  ]),
  folder("simple_beach", NTHMP, "BP01-DmitryN-Single_wave_on_simple_beach", [
    ["canonical_profiles.txt", 16723, "e821350199c4c7fda575e82469f72dcea51aea71cb38d256e753dad0217c87ca"],
    ["canonical_ts.txt", 29472, "95ddfd11987bc36a6683e572dc07b157127ba95a569c118e24d68dd2682af0df"],
  ]),
  folder(
    "simple_beach/profs",
    PTHA,
    "propagation/SWALS/examples/nthmp/test_repository/BP04-JosephZ-Single_wave_on_simple_beach/profs",
    [
      ["Case0_0185.t=30", 937, "92a1f0a4f223daadf46eaf9f835e3cffb96a69ab41b0feb4f9319c1eaafa79df"],
      ["Case0_0185.t=40", 713, "946565d68066fb2a1d7bc572679d8df5e784a97652f518ed41d8b24f760525e4"],
      ["Case0_0185.t=50", 876, "c4436e9d96138f6d723f1bf84c29e3805c4fe5aa416e6ebbe53f605c827f67ca"],
      ["Case0_0185.t=60", 1107, "38e4e112de2d9e32b9eb82d56b9175c4df1ba5999f2314627202d29647c63d3b"],
      ["Case0_0185.t=70", 855, "44108e9c387851b8849df0c4df99c094b7a90d56bf44b992c49c791d4763ed36"],
      ["Case0_3.t=15", 1175, "43283f5b43140c94e177db79bc4904dee8564967146f04d77c0a1dae0202d77f"],
      ["Case0_3.t=20", 1122, "0dbf7115521f6a1d84e7765f2ca357bb2b48c72c99bea47a0f93845db529b946"],
      ["Case0_3.t=25", 1063, "0ae7ce138daf592f85504845f93bafe00b9b0389346141d5446a010509e14e8b"],
      ["Case0_3.t=30", 973, "275705ae49b92c247b2ff9afee23e2378713dabfeedd8931536d678e123a2241"],
    ],
  ),
].flat();
