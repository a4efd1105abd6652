# For machines without CMake. scripts/toolchain.js states the sources and the flags of both builds.
{
  'targets': [
    {
      'target_name': 'wavescatter',
      'sources': ['<!@(node scripts/toolchain.js sources)'],
      'include_dirs': ['native', '<!(node -p "require(\'node-addon-api\').include_dir")'],
      'cflags_cc!': ['-fno-exceptions', '-fno-rtti'],
      'cflags_cc': ['-std=gnu++17', '-fomit-frame-pointer', '<!@(node scripts/toolchain.js compile)'],
      'libraries': ['<!@(node scripts/toolchain.js link)'],
      'xcode_settings': {
        'CLANG_CXX_LANGUAGE_STANDARD': 'gnu++17',
        'GCC_ENABLE_CPP_EXCEPTIONS': 'YES',
        'GCC_ENABLE_CPP_RTTI': 'YES',
        'MACOSX_DEPLOYMENT_TARGET': '11.0',
        'OTHER_CPLUSPLUSFLAGS': ['<!@(node scripts/toolchain.js compile)'],
      },
    },
  ],
}
