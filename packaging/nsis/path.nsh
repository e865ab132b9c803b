; Puts a folder on the user's PATH and takes it off. NSIS cannot hold a long PATH and would write it back cut
; short, so one that is too long is left as it is.
!include LogicLib.nsh
!include WinMessages.nsh
!include WordFunc.nsh

; Into $0, between semicolons so that every folder has one on each side. $0 is empty if it is too long.
!macro ReadPath FOLDER
    ; Its size in bytes, which stays 0 if there is none. The flags are RRF_NOEXPAND and RRF_RT_ANY.
    System::Call 'advapi32::RegGetValueW(p -2147483647, w "Environment", w "Path", i 0x1000ffff, p 0, p 0, *i 0 r1)'
    StrLen $2 ";;;${FOLDER}"
    IntOp $1 $1 / 2
    IntOp $1 $1 + $2
    StrCpy $0 ""
    ${If} $1 < ${NSIS_MAX_STRLEN}
        ReadRegStr $0 HKCU Environment Path
        StrCpy $0 ";$0;"
    ${EndIf}
!macroend

!macro WritePath
    StrCpy $0 $0 -1 1
    ${If} $0 == ""
        DeleteRegValue HKCU Environment Path
    ${Else}
        WriteRegExpandStr HKCU Environment Path $0
    ${EndIf}
    SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=2000
!macroend

!macro AddToPath FOLDER
    !insertmacro ReadPath "${FOLDER}"
    ${WordReplace} $0 ";${FOLDER};" ";" "+" $1
    ${If} $0 == ""
        MessageBox MB_ICONINFORMATION "Your PATH is too long to change here. For the command line, add ${FOLDER} to it." /SD IDOK
    ${ElseIf} $0 == $1
        ${If} $0 == ";;"
            StrCpy $0 ";"
        ${EndIf}
        StrCpy $0 "$0${FOLDER};"
        !insertmacro WritePath
    ${EndIf}
!macroend

!macro RemoveFromPath FOLDER
    !insertmacro ReadPath ""
    ${WordReplace} $0 ";${FOLDER};" ";" "+" $1
    ${If} $0 != $1
        StrCpy $0 $1
        !insertmacro WritePath
    ${EndIf}
!macroend
